import { createPrivateKey, createPublicKey, hash, type KeyObject, sign, verify } from 'node:crypto';

/** What the operator signs for one settlement. Hashes and the signature are in hex. */
export interface Seal {
  /** The ledger's public name. */
  readonly installation: string;
  readonly settlement: number;
  readonly closedAt: string;
  /** The size and root of the tree of the period's events, in the log's order. The last is its cut. */
  readonly events: number;
  readonly root: string;
  /** The statements come after the cut, so they have a tree of their own. */
  readonly statements: number;
  readonly statementsRoot: string;
  /** The hash of the seal before it. */
  readonly previous: string | null;
  readonly keyId: string;
  readonly signature: string;
}

export interface SealKey {
  readonly id: string;
  /** Ed25519, as PEM. */
  readonly publicKey: string;
}

/** The text that is signed and hashed. It is a stored format. */
function sealText(seal: Omit<Seal, 'signature'>): string {
  return JSON.stringify([
    'farthing seal 1',
    seal.installation,
    seal.settlement,
    seal.closedAt,
    seal.events,
    seal.root,
    seal.statements,
    seal.statementsRoot,
    seal.previous,
    seal.keyId,
  ]);
}

/** By the chain of seals, it stands for all of the history up to this one's cut. */
export const sealHash = (seal: Seal): string => hash('sha256', sealText(seal));

export function isSignedBy(seal: Seal, { publicKey }: SealKey): boolean {
  const key = createPublicKey(publicKey);
  return (
    key.asymmetricKeyType === 'ed25519' &&
    /^[0-9a-f]{128}$/.test(seal.signature) &&
    verify(null, Buffer.from(sealText(seal)), key, Buffer.from(seal.signature, 'hex'))
  );
}

/** What PKCS #8 puts before the 32 bytes of an Ed25519 key. */
const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

export class SealSigner {
  readonly key: SealKey;
  readonly #privateKey: KeyObject;

  constructor(seed: Buffer) {
    const der = Buffer.concat([PKCS8_PREFIX, seed]);
    this.#privateKey = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
    const publicKey = createPublicKey(this.#privateKey)
      .export({ format: 'pem', type: 'spki' })
      .toString();
    this.key = { id: hash('sha256', publicKey).slice(0, 32), publicKey };
  }

  sign(terms: Omit<Seal, 'keyId' | 'signature'>): Seal {
    const unsigned = { ...terms, keyId: this.key.id };
    const signature = sign(null, Buffer.from(sealText(unsigned)), this.#privateKey);
    return { ...unsigned, signature: signature.toString('hex') };
  }
}
