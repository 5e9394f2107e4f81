import type { KeyObject } from 'node:crypto';
import {
  compactDecrypt,
  CompactEncrypt,
  CompactSign,
  compactVerify,
  decodeProtectedHeader,
} from 'jose';
import { fail, type Problem, problem } from '#kernel/ledger';
import { publicKeyFrom, publicKeyOf } from '#stores/keys';

/** What travels between a vendor, a site and its agency: JSON Web Signatures, and keys as 64 hex digits. */

type Kind = 'grant' | 'summary' | 'receipt';

const PUBLIC_KEY = /^[0-9a-f]{64}$/;

const bytesOf = (text: string): Uint8Array => Uint8Array.from(Buffer.from(text));

export const invalidDocument = (kind: Kind, why: string): Problem =>
  problem('invalid_document', 422, `The ${kind} ${why}.`, kind);

export function sign(kind: Kind, content: object, key: KeyObject): Promise<string> {
  return new CompactSign(bytesOf(JSON.stringify(content)))
    .setProtectedHeader({ alg: 'EdDSA', typ: `farthing-${kind}`, kid: publicKeyOf(key) })
    .sign(key);
}

/** The content and who signed it. Whether that key is to be trusted is for the caller to say. */
export async function verify(
  kind: Kind,
  text: string,
): Promise<{ signer: string; content: unknown }> {
  let signed: { signer: string; typ?: string; content: unknown };
  try {
    const { kid = '', typ } = decodeProtectedHeader(text);
    const { payload } = await compactVerify(text, publicKeyFrom('Ed25519', kid), {
      algorithms: ['EdDSA'],
    });
    signed = { signer: kid, typ, content: JSON.parse(Buffer.from(payload).toString()) as unknown };
  } catch {
    return fail(invalidDocument(kind, `was changed or cut short, or is no ${kind}`));
  }
  return signed.typ === `farthing-${kind}` && PUBLIC_KEY.test(signed.signer)
    ? signed
    : fail(invalidDocument(kind, 'is a document of another kind'));
}

/** A grant is encrypted too, since it can hold a resource's secret. */
export function sealFor(site: string, text: string): Promise<string> {
  return new CompactEncrypt(bytesOf(text))
    .setProtectedHeader({ alg: 'ECDH-ES', enc: 'A256GCM', kid: site })
    .encrypt(publicKeyFrom('X25519', site));
}

export async function unseal(text: string, key: KeyObject): Promise<string> {
  let site: string | undefined;
  try {
    site = text.split('.').length === 5 ? decodeProtectedHeader(text).kid : undefined;
    const { plaintext } = await compactDecrypt(text, key, { keyManagementAlgorithms: ['ECDH-ES'] });
    return Buffer.from(plaintext).toString();
  } catch {
    const elsewhere = site !== undefined && site !== publicKeyOf(key);
    return fail(
      invalidDocument(
        'grant',
        elsewhere
          ? 'answers the request of another site'
          : 'was changed or cut short, or is no grant',
      ),
    );
  }
}
