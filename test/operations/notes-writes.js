// A module of writes for writer.spec.ts. A thread cannot load TypeScript, so it is plain JavaScript.
export const url = import.meta.url;

export const writes = {
  note: (sqlite, text) => sqlite.run('INSERT INTO notes VALUES (?)', text),
  /** It fails after it has written. */
  fail(sqlite, text) {
    writes.note(sqlite, text);
    throw new Error(`${text} is wrong`);
  },
  fill(sqlite) {
    sqlite.execute('PRAGMA max_page_count = 3');
    try {
      writes.note(sqlite, 'x'.repeat(100_000));
    } finally {
      sqlite.execute('PRAGMA max_page_count = 1000');
    }
  },
  die: () => process.exit(1),
};
