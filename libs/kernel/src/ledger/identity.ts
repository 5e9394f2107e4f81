import { type Cipher, createCipheriv, randomBytes, randomInt, randomUUID } from 'node:crypto';
import { SetupError } from '#stores/drivers';
import { RevisionConflict } from '#stores/events';
import { Key, KEY_BYTES, type KeyRing } from '#stores/keys';
import type { StreamCommand } from './command.js';
import type { Context } from './context.js';
import { eventType, type LedgerEvent, type RequestMark } from './event.js';
import { chain, chainStart } from './hash-chain.js';
import type { Log } from './log.js';

export const IDENTITY_STREAM = 'identity';
export const INSTALLATION_BYTES = 8;

export const LedgerOpened = eventType<{ installation: string }>('LedgerOpened');

/** A key of the ring can now open the ledger: `sealed` is the identity key, encrypted under it. */
export const RingKeyAdded = eventType<{ keyId: string; sealed: string }>('RingKeyAdded');

const WRAP_PURPOSE = 'identity key';
const NAME_BYTES = 16;
const NONCE_BYTES = 12;
const MINTED_ID = /^[a-z]+_([0-9a-f]{56})$/;
const MAX_OPEN_ATTEMPTS = 10;

interface Opened {
  readonly installation: string;
  readonly ringKeyIds: readonly string[];
  readonly key: Key;
  readonly masks: Cipher;
}

/**
 * The names that must outlast every rotation of the key ring: account ids, pseudonyms, the ids of
 * charges and sessions, and the marks of requests. They derive from one identity key, which the
 * log holds encrypted under each key that the ring has had.
 */
export class Identity {
  private opened: Opened | undefined;

  /** Creates the identity of an empty ledger, or proves that the ring belongs to this one. */
  async open(log: Log, ring: KeyRing, context: Context): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const history = await log.readStream(IDENTITY_STREAM);
      const { opened, missing } = unlock(history, ring, context);
      try {
        if (missing.length > 0) await log.append(missing);
        this.opened = opened;
        return;
      } catch (error) {
        // Another node is starting too, and its identity stands.
        if (!(error instanceof RevisionConflict) || attempt === MAX_OPEN_ATTEMPTS) throw error;
      }
    }
  }

  /** This ledger's public name, in hex. It moves with the history from store to store. */
  get installation(): string {
    return this.require().installation;
  }

  /** Every key that the ring has ever held. */
  get ringKeyIds(): readonly string[] {
    return this.require().ringKeyIds;
  }

  /** A name that is the same for the same parts, and shows nothing of them. */
  derive(prefix: string, ...parts: string[]): string {
    return `${prefix}_${this.digest(prefix, ...parts)}`;
  }

  /** A name for something with no natural key. A retry of the request derives the same one. */
  deriveNew(
    prefix: string,
    { actor, idempotencyKey = randomUUID() }: Context,
    ...parts: string[]
  ): string {
    return this.derive(prefix, 'new', actor, idempotencyKey, ...parts);
  }

  /** A new id that leads back to an account, yet looks unrelated to the account's other ids. */
  mint(prefix: string, account: string, seed?: string): string {
    // With a seed, the same one gives the same id.
    const nonce =
      seed === undefined
        ? newNonce()
        : this.secret('nonce', prefix, account, seed).subarray(0, NONCE_BYTES);
    const masked = this.mask(nonce, Buffer.from(account.slice(-2 * NAME_BYTES), 'hex'));
    return `${prefix}_${nonce.toString('hex')}${masked.toString('hex')}`;
  }

  /** Where a minted id leads. Only that account's stream can say whether the id is real. */
  accountOf(id: string): string | undefined {
    const hex = MINTED_ID.exec(id)?.[1];
    if (hex === undefined) return undefined;
    const bytes = Buffer.from(hex, 'hex');
    const name = this.mask(bytes.subarray(0, NONCE_BYTES), bytes.subarray(NONCE_BYTES));
    return `acc_${name.toString('hex')}`;
  }

  /** Keyed, because a request can hold personal data that a plain hash would let anyone guess. */
  markOf({
    name,
    context,
    request,
  }: Pick<StreamCommand<unknown>, 'name' | 'context' | 'request'>): RequestMark | undefined {
    if (context.idempotencyKey === undefined) return undefined;
    return {
      key: this.digest('request key', context.actor, context.idempotencyKey),
      fingerprint: this.digest('request', name, JSON.stringify(request, sortKeys)),
    };
  }

  /** 32 bytes, for a key that others rely on for longer than any rotation allows. */
  secret(...parts: string[]): Buffer {
    return this.require().key.mac('secrets', ...parts);
  }

  private digest(...parts: string[]): string {
    return this.require()
      .key.mac('names', ...parts)
      .toString('hex', 0, NAME_BYTES);
  }

  /** One block of AES in counter mode, which both hides and reveals. */
  private mask(nonce: Buffer, name: Buffer): Buffer {
    const pad = this.require().masks.update(Buffer.concat([nonce], NAME_BYTES));
    for (let at = 0; at < NAME_BYTES; at += 4)
      pad.writeInt32BE(pad.readInt32BE(at) ^ name.readInt32BE(at), at);
    return pad;
  }

  private require(): Opened {
    if (!this.opened) throw new Error('The ledger is not open yet');
    return this.opened;
  }
}

/** The second, and 64 random bits. Ids of one time then sort together, and an index of them grows at one end. */
function newNonce(): Buffer {
  const nonce = Buffer.allocUnsafe(NONCE_BYTES);
  nonce.writeUInt32BE(Math.floor(Date.now() / 1000) % 2 ** 32);
  for (let at = 4; at < NONCE_BYTES; at += 4) nonce.writeUInt32BE(randomInt(2 ** 32), at);
  return nonce;
}

/** Finds or makes the identity key, and the events that the ring's new keys need. */
function unlock(
  history: readonly LedgerEvent[],
  ring: KeyRing,
  context: Context,
): { opened: Opened; missing: LedgerEvent[] } {
  const [first] = history;
  const installation = LedgerOpened.is(first)
    ? first.data.installation
    : randomBytes(INSTALLATION_BYTES).toString('hex');
  const bound = Buffer.from(installation);
  const added = history.filter((event) => RingKeyAdded.is(event)).map(({ data }) => data);

  const secret = first
    ? added
        .map(({ keyId, sealed }) =>
          ring.find(keyId)?.open(WRAP_PURPOSE, Buffer.from(sealed, 'base64'), bound),
        )
        .find(Boolean)
    : randomBytes(KEY_BYTES);
  if (!secret) {
    throw new SetupError(
      'The key ring does not belong to this ledger. Set FARTHING_KEY_RING to a ring that holds ' +
        'a key with which the ledger was served before.',
    );
  }

  const known = new Set(added.map(({ keyId }) => keyId));
  const facts = [
    ...(first ? [] : [LedgerOpened({ installation })]),
    ...ring.keys
      .filter(({ id }) => !known.has(id))
      .map((key) => {
        const sealed = key.seal(WRAP_PURPOSE, secret, bound).toString('base64');
        return RingKeyAdded({ keyId: key.id, sealed });
      }),
  ];
  const missing: LedgerEvent[] = [];
  for (const fact of facts) {
    const end = missing.at(-1) ?? history.at(-1) ?? chainStart(IDENTITY_STREAM);
    missing.push(chain<unknown>(end, fact, context).event);
  }

  const key = new Key(secret);
  const masks = createCipheriv('aes-256-ecb', key.derive('id masks'), null).setAutoPadding(false);
  const ringKeyIds = [...new Set([...known, ...ring.keys.map(({ id }) => id)])];
  return { opened: { installation, ringKeyIds, key, masks }, missing };
}

/** The order of a request's fields is no part of its meaning. */
function sortKeys(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
