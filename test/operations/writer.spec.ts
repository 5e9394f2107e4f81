// A writer's thread runs compiled code, so these tests use the build.
import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { Sqlite, StoreUnavailable, Writer } from '../../dist/libs/stores/src/drivers/index.js';
import * as module from './notes-writes.js';

function open(options, path = join(temporaryFolder(), 'notes.db')) {
  const schema = 'CREATE TABLE notes (text TEXT)';
  const sqlite = new Sqlite(path, { store: 'read store', synchronous: 'FULL', format: 1, schema });
  const notes = () => sqlite.rows('SELECT json_quote(text) AS json FROM notes ORDER BY rowid');
  return { writer: new Writer(sqlite, module, options), notes, path };
}

describe.each([{ threaded: false }, { threaded: true }])('a writer with %j', (options) => {
  test('commits in order, and a write can be read once it has ended', async () => {
    const { writer, notes } = open(options);
    const texts = Array.from({ length: 50 }, (_, index) => `note ${index}`);
    const written = texts.map((text, index) => {
      const write = writer.write('note', text);
      if (index % 7 === 0) writer.flush();
      return write.then((changes) => changes === 1 && notes().includes(text));
    });
    expect(await Promise.all(written)).not.toContain(false);
    expect(notes()).toEqual(texts);
    await writer.close();
  });

  test('a write that fails leaves nothing, and fails no other of its group', async () => {
    const { writer, notes } = open(options);
    const [first, second, third] = await Promise.allSettled([
      writer.write('note', 'first'),
      writer.write('fail', 'second'),
      writer.write('note', 'third'),
    ]);
    expect([first.value, second.reason.message, third.value]).toEqual([1, 'second is wrong', 1]);
    expect(second.reason).not.toBeInstanceOf(StoreUnavailable);
    expect(notes()).toEqual(['first', 'third']);
    await writer.close();
  });

  test('a full file makes the store unavailable to the whole group, and not to the next', async () => {
    const { writer, notes } = open(options);
    const group = await Promise.allSettled([writer.write('note', 'lost'), writer.write('fill')]);
    for (const { reason } of group) expect(reason).toBeInstanceOf(StoreUnavailable);
    await writer.write('note', 'kept');
    expect(notes()).toEqual(['kept']);
    await writer.close();
  });

  test('closing finishes the writes in hand, and refuses later ones', async () => {
    const { writer, path } = open(options);
    const [written, closed] = [writer.write('note', 'last'), writer.close()];
    await expect(writer.write('note', 'late')).rejects.toThrow('it was closed');
    await Promise.all([written, closed, writer.close()]);

    const again = open(options, path);
    expect(again.notes()).toEqual(['last']);
    await again.writer.close();
  });
});

test('a thread that dies in a transaction commits none of it, and another takes its place', async () => {
  const { writer, notes } = open({ threaded: true });
  const group = await Promise.allSettled([writer.write('note', 'lost'), writer.write('die')]);
  for (const { reason } of group) expect(reason).toBeInstanceOf(StoreUnavailable);
  await writer.write('note', 'kept');
  expect(notes()).toEqual(['kept']);
  await writer.close();
});
