import { createHmac, timingSafeEqual } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Instant, mayRepeatSecret } from '#kernel/ledger';
import { KeyRing } from '#stores/keys';

/** What has a key: each is the purpose under which that key derives from the ring. */
export type Holder = 'card key' | 'bill key' | 'terminal key';

/**
 * The keys of cards, sessions and terminals are stored nowhere: each derives from its holder's id
 * and a key of the ring. So a signature is checked before any store is asked, and a false one costs
 * the same whether or not its holder exists.
 */
@Injectable()
export class CardKeys {
  constructor(private readonly ring: KeyRing) {}

  get newestKeyId(): string {
    return this.ring.newest.id;
  }

  /** The key in hex, for the answer to the request that made its holder, and for a day of repeats. */
  reveal(
    holder: Holder,
    made: { time: string; data: { id: string; keyId: string } },
    now: Instant,
  ): string | undefined {
    if (!mayRepeatSecret(made, now)) return undefined;
    return this.ring.find(made.data.keyId)?.mac(holder, made.data.id).toString('hex');
  }

  /**
   * The ring key under which this is the holder's signature of the message. The caller must check
   * that the holder was made under that key, or an old key would sign for new holders.
   */
  verify(holder: Holder, id: string, message: string, signature: string): string | undefined {
    if (!/^[0-9a-f]{64}$/i.test(signature)) return undefined;
    const given = Buffer.from(signature, 'hex');
    return this.ring.keys.find((key) =>
      timingSafeEqual(createHmac('sha256', key.mac(holder, id)).update(message).digest(), given),
    )?.id;
  }
}
