import { randomBytes } from 'node:crypto';
import { Key, KEY_BYTES } from './key.js';

export const KEY_ID_BYTES = 4;

/** A key of the ring, with a public name by which tokens and stored data refer to it. */
export class RingKey extends Key {
  readonly id = this.derive('key id').toString('hex', 0, KEY_ID_BYTES);
}

/** The newest key seals what is new. The others still open what they sealed. */
export class KeyRing {
  private constructor(
    readonly newest: RingKey,
    readonly keys: readonly RingKey[],
  ) {}

  /** Reads keys in hex, separated by commas, newest first. No error repeats a key. */
  static parse(text: string): KeyRing {
    const keys = text.split(',').map((entry, index) => {
      const hex = entry.trim();
      if (!/^[0-9a-f]{64}$/i.test(hex)) {
        throw new RangeError(
          `key ${index + 1} must be 64 hex digits, as from openssl rand -hex 32`,
        );
      }
      return new RingKey(Buffer.from(hex, 'hex'));
    });
    return new KeyRing(keys[0] as RingKey, keys);
  }

  /** The text of a ring with one new key. */
  static generate(): string {
    return randomBytes(KEY_BYTES).toString('hex');
  }

  find(id: string): RingKey | undefined {
    return this.keys.find((key) => key.id === id);
  }
}
