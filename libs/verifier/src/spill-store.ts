import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Sqlite } from '#stores/drivers';

const NOTES_IN_MEMORY = 20_000;
const NOTES_IN_A_READ = 1000;

/** Notes of one kind. A value from `get` may be changed in place until the next `tidy`. */
export interface Table<Note> {
  get(key: string): Note | undefined;
  set(key: string, note: Note): void;
  delete(key: string): void;
  /** Says whether this is the first time that the key is claimed. */
  claim(this: Table<true>, key: string): boolean;
  entries(): Generator<[string, Note]>;
}

/**
 * What a pass over the log must remember. Any charge may be refunded years later, so that grows with
 * history. Beyond a bound it goes to a temporary file, and a small ledger never needs one.
 */
export class SpillStore {
  /** `undefined` marks a note that is deleted here, and perhaps not yet in the file. */
  private readonly recent = new Map<string, unknown>();
  private file: { folder: string; sqlite: Sqlite } | undefined;

  constructor(private readonly notesInMemory = NOTES_IN_MEMORY) {}

  /** Notes are JSON values and `bigint`s. */
  table<Note>(name: string): Table<Note> {
    const prefix = `${name}:`;
    return {
      get: (key) => this.get(prefix + key) as Note | undefined,
      set: (key, note) => void this.recent.set(prefix + key, note),
      delete: (key) => void this.recent.set(prefix + key, undefined),
      claim: (key) => this.get(prefix + key) === undefined && !!this.recent.set(prefix + key, true),
      entries: () => this.entries(prefix) as Generator<[string, Note]>,
    };
  }

  /** Call it between events. */
  tidy(): void {
    if (this.recent.size > this.notesInMemory) this.flush();
  }

  close(): void {
    if (!this.file) return;
    this.file.sqlite.close();
    rmSync(this.file.folder, { recursive: true, force: true });
  }

  private get(key: string): unknown {
    if (!this.file || this.recent.has(key)) return this.recent.get(key);
    const text = this.file.sqlite.value('SELECT note FROM notes WHERE key = ?', key);
    if (text === null) return undefined;
    const note = decode(String(text));
    this.recent.set(key, note);
    return note;
  }

  private *entries(prefix: string): Generator<[string, unknown]> {
    if (!this.file) {
      for (const [key, note] of this.recent)
        if (note !== undefined && key.startsWith(prefix)) yield [key.slice(prefix.length), note];
      return;
    }
    const sqlite = this.flush();
    // A semicolon is the character after the prefix's colon.
    const end = `${prefix.slice(0, -1)};`;
    for (let after: string | undefined = prefix; after !== undefined;) {
      const rows: [string, string][] = sqlite.rows(
        'SELECT json_array(key, note) FROM notes WHERE key > ? AND key < ? ORDER BY key LIMIT ?',
        after,
        end,
        NOTES_IN_A_READ,
      );
      for (const [key, text] of rows) yield [key.slice(prefix.length), decode(text)];
      after = rows[NOTES_IN_A_READ - 1]?.[0];
    }
  }

  private flush(): Sqlite {
    const { sqlite } = (this.file ??= openFile());
    sqlite.transaction(() => {
      // In the file's own order, each of its pages is visited once.
      for (const key of [...this.recent.keys()].sort()) {
        const note = this.recent.get(key);
        if (note === undefined) sqlite.run('DELETE FROM notes WHERE key = ?', key);
        else sqlite.run('INSERT OR REPLACE INTO notes VALUES (?, ?)', key, encode(note));
      }
    });
    this.recent.clear();
    return sqlite;
  }
}

function openFile(): { folder: string; sqlite: Sqlite } {
  const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
  const sqlite = new Sqlite(join(folder, 'notes.db'), {
    store: 'read store',
    synchronous: 'OFF',
    scattered: true,
    format: 1,
    schema: 'CREATE TABLE notes (key TEXT PRIMARY KEY, note TEXT NOT NULL) STRICT, WITHOUT ROWID',
  });
  return { folder, sqlite };
}

/** Every string gets a mark too, so that no text from an event can pass for a number. */
const encode = (note: unknown): string =>
  JSON.stringify(note, (_, value: unknown) => {
    if (typeof value === 'bigint') return `n${value}`;
    return typeof value === 'string' ? `s${value}` : value;
  });

const decode = (text: string): unknown =>
  JSON.parse(text, (_, value: unknown) => {
    if (typeof value !== 'string') return value;
    return value.startsWith('n') ? BigInt(value.slice(1)) : value.slice(1);
  });
