import { createPublicKey, verify } from 'node:crypto';
import type { Kind } from './shop.types.js';

/** What a code says, as of the moment at which it was issued. */
export interface Authorization {
  entitlement: string;
  vendor: string;
  product: string;
  kind: Kind;
  copies?: number;
  remaining?: number;
  expiresAt?: Date;
  /** Of two codes for one entitlement, the one with the higher serial is the later. */
  serial: number;
}

export type Verdict =
  | { valid: true; authorization: Authorization }
  | { valid: false; reason: 'forged' }
  | { valid: false; reason: 'other_product' | 'expired' | 'used_up'; authorization: Authorization };

type Claims = Omit<Authorization, 'entitlement' | 'vendor' | 'expiresAt'> & {
  sub: string;
  iss: string;
  exp?: number;
};

/** Checks an authorization code with the vendor's public key, and calls nobody. */
export function verifyAuthorizationCode(
  code: string,
  { publicKey, product, now = new Date() }: { publicKey: string; product: string; now?: Date },
): Verdict {
  const key = createPublicKey(publicKey);
  // A code that was pasted from an e-mail may be broken across lines.
  const [, text = '', claims = '', signature = ''] =
    /^([\w-]+\.([\w-]+))\.([\w-]+)$/.exec(code.replace(/\s/g, '')) ?? [];
  const bytes = Buffer.from(signature, 'base64url');
  // The last character has spare bits, by which a code on a vendor's blocklist could be respelled.
  if (bytes.toString('base64url') !== signature) return { valid: false, reason: 'forged' };
  // The algorithm is fixed here, and never taken from the code's own header.
  if (!verify(null, Buffer.from(text), key, bytes)) return { valid: false, reason: 'forged' };

  const {
    sub,
    iss,
    exp,
    kind,
    copies,
    remaining,
    serial,
    product: named,
  } = JSON.parse(Buffer.from(claims, 'base64url').toString()) as Claims;
  const expiresAt = exp === undefined ? undefined : new Date(exp * 1000);
  const authorization = {
    entitlement: sub,
    vendor: iss,
    product: named,
    kind,
    copies,
    remaining,
    expiresAt,
    serial,
  };
  if (named !== product) return { valid: false, reason: 'other_product', authorization };
  if (expiresAt && now >= expiresAt) return { valid: false, reason: 'expired', authorization };
  return remaining === 0
    ? { valid: false, reason: 'used_up', authorization }
    : { valid: true, authorization };
}
