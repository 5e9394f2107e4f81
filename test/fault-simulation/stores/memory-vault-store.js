import { VaultStore } from '#stores/vault';

export class MemoryVaultStore extends VaultStore {
  #entries = new Map();

  async put(entries) {
    for (const entry of entries) this.#entries.set(entry.id, JSON.parse(JSON.stringify(entry)));
  }

  async get(ids) {
    return [...new Set(ids)].flatMap((id) => this.#entries.get(id) ?? []);
  }

  async reseal({ id, keyId, sealed }, previous) {
    const stored = this.#entries.get(id);
    if (stored?.sealed === previous) this.#entries.set(id, { ...stored, keyId, sealed });
  }

  async extend(id, expiresAt) {
    const stored = this.#entries.get(id);
    if (stored?.expiresAt < expiresAt) this.#entries.set(id, { ...stored, expiresAt });
  }

  async erase(ids) {
    for (const id of ids) this.#entries.delete(id);
  }

  async eraseExpired(now) {
    await this.erase(this.#where(({ expiresAt }) => expiresAt <= now).map(({ id }) => id));
  }

  async list(after, limit) {
    return this.#where(({ id }) => id > after).slice(0, limit);
  }

  async sealedBy(keyId, limit) {
    return this.#where((entry) => entry.keyId === keyId).slice(0, limit);
  }

  async place() {
    return 'memory';
  }

  async close() {}

  #where(isWanted) {
    return [...this.#entries.values()].filter(isWanted).sort((a, b) => (a.id < b.id ? -1 : 1));
  }
}
