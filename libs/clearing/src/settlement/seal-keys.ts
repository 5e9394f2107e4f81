import { Injectable } from '@nestjs/common';
import { type Context, eventType, Identity, Ledger, type Slice } from '#kernel/ledger';
import { type SealKey, SealSigner } from '#sdk/seals';
import { KeyRing } from '#stores/keys';

const SEAL_KEYS = 'sealing';

interface Published extends SealKey {
  /** Only a holder of the key ring can make it, so a key that was slipped into the store is not served. */
  readonly tag: string;
}

/** The log keeps each public key, so its seals stay valid when the ring has dropped the private one. */
export const SealKeyPublished = eventType<Published>('SealKeyPublished');

export const sealKeysSlice: Slice<readonly Published[]> = {
  category: SEAL_KEYS,
  name: 'seal-keys',
  version: 1,
  initial: [],
  evolve: (keys, event) => (SealKeyPublished.is(event) ? [...keys, event.data] : keys),
};

/** The signing key derives from the ring's newest key, and so rotates with it. */
@Injectable()
export class SealKeys {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly ring: KeyRing,
  ) {}

  /** A signer whose key is published. */
  async signer(context: Context): Promise<SealSigner> {
    const signer = new SealSigner(this.ring.newest.mac('seal key', this.identity.installation));
    const { key } = signer;
    await this.ledger.ensure(SEAL_KEYS, context, (stream) =>
      this.genuine(stream.state(sealKeysSlice)).some(({ id }) => id === key.id)
        ? []
        : [SealKeyPublished({ ...key, tag: this.tagOf(key) })],
    );
    return signer;
  }

  /** Oldest first. */
  async published(): Promise<SealKey[]> {
    return this.genuine(await this.ledger.read(SEAL_KEYS, (stream) => stream.state(sealKeysSlice)));
  }

  isGenuine(key: SealKey & Partial<Published>): boolean {
    return key.tag === this.tagOf(key);
  }

  private genuine(keys: readonly Published[]): SealKey[] {
    return keys.filter((key) => this.isGenuine(key)).map(({ tag, ...key }) => key);
  }

  private tagOf({ id, publicKey }: SealKey): string {
    return this.identity.derive('tag', 'seal key', id, publicKey);
  }
}
