import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';

/** On these curves a private key is any 32 bytes, so it can be derived, and a public one is 32 bytes too. */
type Curve = 'Ed25519' | 'X25519';

/** What PKCS #8 puts before the 32 bytes of a key. */
const PKCS8_PREFIXES = {
  Ed25519: '302e020100300506032b657004220420',
  X25519: '302e020100300506032b656e04220420',
};

export function privateKeyFrom(curve: Curve, seed: Buffer): KeyObject {
  const key = Buffer.concat([Buffer.from(PKCS8_PREFIXES[curve], 'hex'), seed]);
  return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
}

/** In hex. */
export const publicKeyOf = (privateKey: KeyObject): string =>
  createPublicKey(privateKey).export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex');

export const publicKeyFrom = (crv: Curve, hex: string): KeyObject =>
  createPublicKey({
    format: 'jwk',
    key: { kty: 'OKP', crv, x: Buffer.from(hex, 'hex').toString('base64url') },
  });
