import type { KeyRing } from '#stores/keys';
import type { SealedEntry, VaultStore } from './vault-store.js';

const PURPOSE = 'vault';

const RESEAL_BATCH = 100;

/** Names one entry, and carries the type of its value. */
export type VaultId<Value> = string & { readonly value?: Value };

/** Personal data and secrets: encrypted, erasable, and never in the log. */
export class Vault {
  constructor(
    private readonly store: VaultStore,
    private readonly ring: KeyRing,
  ) {}

  async put<Value>(id: VaultId<Value>, value: Value, expiresAt?: number): Promise<void> {
    await this.store.put([{ ...this.seal(id, Buffer.from(JSON.stringify(value))), expiresAt }]);
  }

  /** Nothing where the entry was erased, or its key has left the ring. */
  async get<Value>(id: VaultId<Value>): Promise<Value | undefined> {
    return (await this.getEach([id]))[0];
  }

  async getEach<Value>(ids: readonly VaultId<Value>[]): Promise<(Value | undefined)[]> {
    const entries = new Map((await this.store.get(ids)).map((entry) => [entry.id, entry]));
    return ids.map((id) => {
      const entry = entries.get(id);
      const plaintext = entry && this.open(entry);
      return plaintext && (JSON.parse(plaintext.toString()) as Value);
    });
  }

  /** Those of these entries that are absent, or do not open. */
  async lacking(ids: readonly string[]): Promise<Set<string>> {
    const lacking = new Set(ids);
    for (const entry of await this.store.get(ids))
      if (this.tryToOpen(entry)) lacking.delete(entry.id);
    return lacking;
  }

  extend(id: string, expiresAt: number): Promise<void> {
    return this.store.extend(id, expiresAt);
  }

  async erase(...ids: string[]): Promise<void> {
    if (ids.length > 0) await this.store.erase(ids);
  }

  eraseExpired(now: number): Promise<void> {
    return this.store.eraseExpired(now);
  }

  /** Seals some entries of older keys under the newest, and says how many. */
  async resealSome(): Promise<number> {
    for (const { id } of this.ring.keys.filter((key) => key.id !== this.ring.newest.id)) {
      const entries = await this.store.sealedBy(id, RESEAL_BATCH);
      for (const entry of entries) {
        await this.store.reseal(this.seal(entry.id, this.open(entry) as Buffer), entry.sealed);
      }
      if (entries.length > 0) return entries.length;
    }
    return 0;
  }

  /** Those of these keys that seal some entry and are not in the ring. */
  async missingKeys(keyIds: readonly string[]): Promise<string[]> {
    const missing: string[] = [];
    for (const id of keyIds.filter((each) => !this.ring.find(each))) {
      if ((await this.store.sealedBy(id, 1)).length > 0) missing.push(id);
    }
    return missing;
  }

  /** The id is authenticated, so an entry copied to another id does not open. */
  private seal(id: string, plaintext: Buffer): SealedEntry {
    const key = this.ring.newest;
    const sealed = key.seal(PURPOSE, plaintext, Buffer.from(id)).toString('base64');
    return { id, keyId: key.id, sealed };
  }

  private open(entry: SealedEntry): Buffer | undefined {
    const plaintext = this.tryToOpen(entry);
    if (!plaintext && this.ring.find(entry.keyId))
      throw new Error(`Vault entry ${entry.id} is damaged`);
    return plaintext;
  }

  private tryToOpen({ id, keyId, sealed }: SealedEntry): Buffer | undefined {
    return this.ring.find(keyId)?.open(PURPOSE, Buffer.from(sealed, 'base64'), Buffer.from(id));
  }
}
