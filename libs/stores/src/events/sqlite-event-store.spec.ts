import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { temporaryFolder } from '#testing';
import { eventStoreContract } from '../../../../test/contracts/event-store.contract.js';
import { SqliteEventStore } from './sqlite-event-store.js';

const newPath = () => join(temporaryFolder(), 'events.db');

describe('the contract', () => {
  eventStoreContract(() => {
    const path = newPath();
    return () => new SqliteEventStore(path);
  });
});

test('only its owner can read the file', async () => {
  const path = newPath();
  await new SqliteEventStore(path).close();
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

test('a file that is no database is refused by name', () => {
  const path = newPath();
  writeFileSync(path, 'These are my notes, and they run on for longer than a header does.');
  expect(() => new SqliteEventStore(path)).toThrow(`Cannot open the event store at ${path}`);
});

test('a file of a later format is refused', () => {
  const path = newPath();
  new DatabaseSync(path).exec('PRAGMA user_version = 99');
  expect(() => new SqliteEventStore(path)).toThrow('format 99');
});
