import { checkSqlite, scanForDamage, Sqlite, type WriterOptions } from '#stores/drivers';
import { type SealedEntry, VaultStore } from './vault-store.js';

const SCHEMA = `
  CREATE TABLE entries (
    id TEXT PRIMARY KEY,
    key_id TEXT NOT NULL,
    sealed TEXT NOT NULL,
    expires_at INTEGER
  ) STRICT;
  CREATE INDEX entries_by_key ON entries (key_id);
  CREATE INDEX entries_by_expiry ON entries (expires_at) WHERE expires_at IS NOT NULL`;

// Patching an empty object drops the members that are null.
const SELECT_ENTRIES = `
  SELECT json_patch('{}',
    json_object('id', id, 'keyId', key_id, 'sealed', sealed, 'expiresAt', expires_at))
  FROM entries`;

const AMONG_IDS = 'id IN (SELECT value FROM json_each(?))';

export class SqliteVaultStore extends VaultStore {
  private readonly sqlite: Sqlite;
  /** The write-ahead log may still hold what was erased, by this process or by one before it. */
  private tracesLeft = true;

  constructor(
    path: string,
    private readonly options: WriterOptions & { place?: string } = {},
  ) {
    super();
    this.sqlite = new Sqlite(path, {
      store: 'vault',
      synchronous: 'FULL',
      format: 1,
      schema: SCHEMA,
    });
    this.sqlite.execute('PRAGMA secure_delete = ON');
  }

  async put(entries: readonly SealedEntry[]): Promise<void> {
    this.sqlite.transaction(() => {
      for (const { id, keyId, sealed, expiresAt = null } of entries) {
        const sql = 'INSERT OR REPLACE INTO entries VALUES (?, ?, ?, ?)';
        this.sqlite.run(sql, id, keyId, sealed, expiresAt);
      }
    });
  }

  async get(ids: readonly string[]): Promise<SealedEntry[]> {
    return this.sqlite.rows(`${SELECT_ENTRIES} WHERE ${AMONG_IDS}`, JSON.stringify(ids));
  }

  async reseal({ id, keyId, sealed }: SealedEntry, previous: string): Promise<void> {
    const sql = 'UPDATE entries SET key_id = ?, sealed = ? WHERE id = ? AND sealed = ?';
    this.sqlite.run(sql, keyId, sealed, id, previous);
  }

  async extend(id: string, expiresAt: number): Promise<void> {
    const sql = 'UPDATE entries SET expires_at = ? WHERE id = ? AND expires_at < ?';
    this.sqlite.run(sql, expiresAt, id, expiresAt);
  }

  async erase(ids: readonly string[]): Promise<void> {
    this.eraseWhere(AMONG_IDS, JSON.stringify(ids));
  }

  async eraseExpired(now: number): Promise<void> {
    this.eraseWhere('expires_at <= ?', now);
  }

  async list(after: string, limit: number): Promise<SealedEntry[]> {
    return this.sqlite.rows(`${SELECT_ENTRIES} WHERE id > ? ORDER BY id LIMIT ?`, after, limit);
  }

  async sealedBy(keyId: string, limit: number): Promise<SealedEntry[]> {
    return this.sqlite.rows(`${SELECT_ENTRIES} WHERE key_id = ? LIMIT ?`, keyId, limit);
  }

  async place(): Promise<string> {
    return this.options.place ?? this.sqlite.path;
  }

  override async check(): Promise<void> {
    await super.check();
    await checkSqlite(this.sqlite);
  }

  override scanForDamage(): void {
    scanForDamage(this.sqlite, this.options);
  }

  async close(): Promise<void> {
    this.sqlite.close();
  }

  private eraseWhere(condition: string, parameter: string | number): void {
    // `secure_delete` overwrites the page, but its earlier copies stay in the write-ahead log.
    if (this.sqlite.run(`DELETE FROM entries WHERE ${condition}`, parameter) > 0)
      this.tracesLeft = true;
    if (this.tracesLeft) this.tracesLeft = !this.sqlite.checkpoint();
  }
}
