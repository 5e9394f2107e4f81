import { hash, randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Context, type LedgerEvent, mayRepeatSecret } from '#kernel/ledger';
import { KeyRing, type RingKey } from '#stores/keys';
import type { IssuedKey } from './network.js';

export const hashOfApiKey = (apiKey: string): string => hash('sha256', apiKey);

export const looksLikeApiKey = (text: string): boolean => /^fk_[0-9a-f]{64}$/.test(text);

/**
 * A key is never stored, yet a repeated request must get it again. So it derives from the key ring
 * and the request's idempotency key. The log has that only as a hash, and so even the log and the
 * ring together do not give a member's key.
 */
@Injectable()
export class ApiKeys {
  constructor(private readonly ring: KeyRing) {}

  /** A new key for the log, and a way to show the key that the command's outcome turns out to hold. */
  draw(
    member: string,
    context: Context,
  ): { key: IssuedKey; reveal: (outcome: LedgerEvent<IssuedKey>) => string | undefined } {
    const seed = context.idempotencyKey ?? randomUUID();
    const derive = (ringKey: RingKey, keyId: string): string =>
      `fk_${ringKey.mac('api key', member, keyId, seed).toString('hex')}`;

    const keyId = `key_${randomBytes(8).toString('hex')}`;
    const { newest } = this.ring;
    return {
      key: { member, keyId, hash: hashOfApiKey(derive(newest, keyId)), ringKeyId: newest.id },
      reveal: (outcome) => {
        const ringKey = this.ring.find(outcome.data.ringKeyId);
        if (!ringKey || !mayRepeatSecret(outcome, context.now)) return undefined;
        return derive(ringKey, outcome.data.keyId);
      },
    };
  }
}
