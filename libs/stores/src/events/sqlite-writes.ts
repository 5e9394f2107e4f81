import type { Sqlite } from '#stores/drivers';
import { NO_STREAM } from './event-store.js';

export const url = import.meta.url;

/** An append with its events as table rows, so that bad data fails before it joins a commit. */
export type Serialized = readonly [
  stream: string,
  expectedRevision: number,
  rows: readonly (readonly [id: string, type: string, data: string, metadata: string])[],
];

export const writes = {
  /** The index of the first append that conflicts, before which all stand. Where none does, -1. */
  append: (sqlite: Sqlite, appends: readonly Serialized[]): number =>
    appends.findIndex((append) => !write(sqlite, append)),
};

/** Whether the events now stand at the revisions asked for. */
function write(sqlite: Sqlite, append: Serialized): boolean {
  const [stream, expectedRevision, rows] = append;
  const last = sqlite.value('SELECT max(revision) FROM events WHERE stream = ?', stream);
  if ((last ?? NO_STREAM) !== expectedRevision) return isRepeat(sqlite, append);
  rows.forEach((row, index) => {
    sqlite.run(
      'INSERT INTO events (stream, revision, id, type, data, metadata) VALUES (?, ?, ?, ?, ?, ?)',
      stream,
      expectedRevision + 1 + index,
      ...row,
    );
  });
  return true;
}

function isRepeat(sqlite: Sqlite, [stream, expectedRevision, rows]: Serialized): boolean {
  const sql = 'SELECT id FROM events WHERE stream = ? AND revision = ?';
  return rows.every(
    ([id], index) => sqlite.value(sql, stream, expectedRevision + 1 + index) === id,
  );
}
