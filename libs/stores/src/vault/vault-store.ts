export interface SealedEntry {
  readonly id: string;
  /** The ring key that sealed it. */
  readonly keyId: string;
  /** Ciphertext, in base64. */
  readonly sealed: string;
  /** When it is to be erased, in milliseconds since 1970. Where absent, it stays. */
  readonly expiresAt?: number;
}

/**
 * Durable storage for sealed entries. It never sees a plaintext. Every call ends within a few
 * seconds, if need be by throwing `StoreUnavailable`.
 */
export abstract class VaultStore {
  /** Stores the entries durably, each in the place of any with its id. */
  abstract put(entries: readonly SealedEntry[]): Promise<void>;

  /** The entries that exist among these, in no particular order. */
  abstract get(ids: readonly string[]): Promise<SealedEntry[]>;

  /** Changes key and ciphertext, only if the entry still exists and holds `previous`. */
  abstract reseal(entry: SealedEntry, previous: string): Promise<void>;

  /** Moves an existing expiry later. It never makes an entry, an expiry or an earlier one. */
  abstract extend(id: string, expiresAt: number): Promise<void>;

  abstract erase(ids: readonly string[]): Promise<void>;

  /** Erases every entry whose expiry is `now` or earlier. */
  abstract eraseExpired(now: number): Promise<void>;

  /** Up to `limit` entries with ids greater than `after`, in the order of their ids. */
  abstract list(after: string, limit: number): Promise<SealedEntry[]>;

  /** Up to `limit` entries sealed by one key. */
  abstract sealedBy(keyId: string, limit: number): Promise<SealedEntry[]>;

  /** Where it is, in words for people and with no secret. */
  abstract place(): Promise<string>;

  /** Throws `StoreUnavailable`, with the reason, unless the store is fit to serve. */
  async check(): Promise<void> {
    await this.get(['probe']);
  }

  /** Starts a search for damage, where the store does none itself. `check` reports what it finds. */
  scanForDamage(): void {}

  abstract close(): Promise<void>;
}
