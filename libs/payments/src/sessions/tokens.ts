import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Identity, INSTALLATION_BYTES } from '#kernel/ledger';
import { KEY_ID_BYTES, KeyRing, NONCE_BYTES } from '#stores/keys';

const FORMAT = 1;
const KEY_ID_AT = 1 + INSTALLATION_BYTES;
const HEADER_BYTES = KEY_ID_AT + KEY_ID_BYTES;
const PURPOSE = 'session token';
const KEPT_TOKENS = 20_000;

export const SESSION_PREFIX = 'ses';

/** The installation that a token says it is from. Only that one can tell whether it is true. */
export function installationOf(token: string): string | undefined {
  const bytes = Buffer.from(token, 'base64url');
  return bytes[0] === FORMAT ? bytes.toString('hex', 1, KEY_ID_AT) : undefined;
}

/**
 * A token is base64url of: a format byte, the installation and the ring key's id, all readable and
 * authenticated; then the session's id under AES-256-GCM. It says nothing else, so the account's
 * stream alone decides whether the session is live, and a renewal keeps the token working.
 */
@Injectable()
export class Tokens {
  /** A session's token comes with each of its requests. Only true ones are kept. */
  private readonly opened = new LRUCache<string, string>({ max: KEPT_TOKENS });

  constructor(
    private readonly ring: KeyRing,
    private readonly identity: Identity,
  ) {}

  get newestKeyId(): string {
    return this.ring.newest.id;
  }

  /** The same for the same session and key, so a repeated request can have it again. */
  seal(session: string, keyId: string): string | undefined {
    const key = this.ring.find(keyId);
    if (!key) return undefined;
    const header = Buffer.from([FORMAT, ...Buffer.from(this.identity.installation + keyId, 'hex')]);
    // A nonce that derives from the plaintext repeats only with that plaintext, which is safe.
    const nonce = key.mac('session token nonce', session).subarray(0, NONCE_BYTES);
    const id = Buffer.from(session.slice(SESSION_PREFIX.length + 1), 'hex');
    return Buffer.concat([header, key.seal(PURPOSE, id, header, nonce)]).toString('base64url');
  }

  /** Every token that the session can have been given. */
  candidates(session: string): string[] {
    if (!new RegExp(`^${SESSION_PREFIX}_[0-9a-f]+$`).test(session)) return [];
    return this.ring.keys.flatMap(({ id }) => this.seal(session, id) ?? []);
  }

  /** The session's id, if this installation sealed exactly this text. */
  open(token: string): string | undefined {
    let session = this.opened.get(token);
    if (session === undefined) {
      session = this.decrypt(token);
      if (session !== undefined) this.opened.set(token, session);
    }
    return session;
  }

  private decrypt(token: string): string | undefined {
    const bytes = Buffer.from(token, 'base64url');
    // The decoder passes over stray characters, which would give one token many spellings.
    if (bytes[0] !== FORMAT || bytes.toString('base64url') !== token) return undefined;
    if (bytes.toString('hex', 1, KEY_ID_AT) !== this.identity.installation) return undefined;
    const id = this.ring
      .find(bytes.toString('hex', KEY_ID_AT, HEADER_BYTES))
      ?.open(PURPOSE, bytes.subarray(HEADER_BYTES), bytes.subarray(0, HEADER_BYTES));
    return id && `${SESSION_PREFIX}_${id.toString('hex')}`;
  }
}
