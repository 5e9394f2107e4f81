import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
} from 'node:crypto';

export const KEY_BYTES = 32;
export const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** A secret from which keys for separate purposes derive. It cannot be printed or serialized. */
export class Key {
  readonly #secret: Buffer;
  readonly #derived = new Map<string, Buffer>();
  /** Node imports a plain buffer anew for each use. */
  readonly #imported = new Map<string, KeyObject>();

  constructor(secret: Buffer) {
    if (secret.length !== KEY_BYTES) throw new RangeError(`A key has ${KEY_BYTES} bytes`);
    this.#secret = secret;
  }

  /** The HKDF-SHA-256 key for one purpose. A purpose is a constant, and has one use. */
  derive(purpose: string): Buffer {
    let key = this.#derived.get(purpose);
    if (!key) {
      key = Buffer.from(hkdfSync('sha256', this.#secret, 'farthing', purpose, KEY_BYTES));
      this.#derived.set(purpose, key);
    }
    return key;
  }

  /** HMAC-SHA-256 of the parts as a JSON array, so that no two lists share a message. */
  mac(purpose: string, ...parts: string[]): Buffer {
    return createHmac('sha256', this.imported(purpose)).update(JSON.stringify(parts)).digest();
  }

  /** AES-256-GCM: nonce, ciphertext and tag. `context` is authenticated, but not included. */
  seal(
    purpose: string,
    plaintext: Buffer,
    context: Buffer,
    nonce: Buffer = randomBytes(NONCE_BYTES),
  ): Buffer {
    const cipher = createCipheriv('aes-256-gcm', this.derive(purpose), nonce).setAAD(context);
    return Buffer.concat([nonce, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
  }

  /** The plaintext, unless the key, the purpose, the context or any byte differs. */
  open(purpose: string, sealed: Buffer, context: Buffer): Buffer | undefined {
    if (sealed.length < NONCE_BYTES + TAG_BYTES) return undefined;
    const nonce = sealed.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv('aes-256-gcm', this.derive(purpose), nonce)
      .setAAD(context)
      .setAuthTag(sealed.subarray(-TAG_BYTES));
    const plaintext = decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES));
    try {
      decipher.final();
      return plaintext;
    } catch {
      return undefined;
    }
  }

  private imported(purpose: string): KeyObject {
    let key = this.#imported.get(purpose);
    if (!key) this.#imported.set(purpose, (key = createSecretKey(this.derive(purpose))));
    return key;
  }
}
