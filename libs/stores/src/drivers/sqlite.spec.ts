import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { IN_MEMORY, Sqlite } from './index.js';
import { PAGE_BYTES } from './page-size.js';

const read = (path) => readFileSync(new URL(`../../../../${path}`, import.meta.url), 'utf8');

test('SQLite is 3.51.3 or later, and so lacks the WAL-reset bug', () => {
  const sqlite = new Sqlite(IN_MEMORY, {
    store: 'vault',
    synchronous: 'OFF',
    format: 1,
    schema: '',
  });
  const version = sqlite.value('SELECT sqlite_version()');
  sqlite.close();
  expect(version.localeCompare('3.51.3', 'en', { numeric: true })).toBeGreaterThanOrEqual(0);
});

test('the manual names every dependency that asks for a later Node than 20', () => {
  const asking = Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([, { dev, engines }]) => !dev && /^(>=\s*|\^)2[1-9]/.test(engines?.node ?? ''))
    .map(([path]) => path.split('node_modules/').at(-1));
  expect(asking.filter((name) => !read('docs/deployment.md').includes(`\`${name}\``))).toEqual([]);
});

test('a page that ends early leaves no read open, which would keep the write-ahead log growing', () => {
  const options = {
    store: 'vault',
    synchronous: 'FULL',
    format: 1,
    schema: 'CREATE TABLE notes (text TEXT)',
  };
  const path = join(temporaryFolder(), 'notes.db');
  const [reader, writer] = [new Sqlite(path, options), new Sqlite(path, options)];
  const add = () =>
    writer.run('INSERT INTO notes VALUES (?)', JSON.stringify('x'.repeat(PAGE_BYTES)));
  for (let count = 0; count < 3; count++) add();

  expect(reader.page('SELECT text FROM notes').rows).toHaveLength(1);
  add();
  expect(writer.checkpoint()).toBe(true);
  for (const each of [reader, writer]) each.close();
});
