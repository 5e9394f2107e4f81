import { randomBytes, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Instant } from '#kernel/ledger';
import { KeyRing, type RingKey } from '#stores/keys';

export const CHALLENGE_MS = 60_000;

const TIME_BYTES = 6;
const NONCE_BYTES = 10;
const TAG_BYTES = 16;

/**
 * A challenge is its expiry, a nonce, and a tag that binds both to one card. It is stored only once
 * it is answered, so any node can check it and strangers can fill nothing by asking for more.
 */
@Injectable()
export class Challenges {
  constructor(private readonly ring: KeyRing) {}

  make(card: string, expiresAt: Instant): string {
    const body = randomBytes(TIME_BYTES + NONCE_BYTES);
    body.writeUIntBE(expiresAt, 0, TIME_BYTES);
    return Buffer.concat([body, tag(this.ring.newest, card, body)]).toString('hex');
  }

  /** When it expires, if this installation made exactly this text for this card. */
  expiryOf(card: string, challenge: string): Instant | undefined {
    if (!/^[0-9a-f]{64}$/.test(challenge)) return undefined;
    const bytes = Buffer.from(challenge, 'hex');
    const body = bytes.subarray(0, -TAG_BYTES);
    const ours = this.ring.keys.some((key) =>
      timingSafeEqual(tag(key, card, body), bytes.subarray(-TAG_BYTES)),
    );
    return ours ? body.readUIntBE(0, TIME_BYTES) : undefined;
  }
}

const tag = (key: RingKey, card: string, body: Buffer): Buffer =>
  key.mac('card challenge', card, body.toString('hex')).subarray(0, TAG_BYTES);
