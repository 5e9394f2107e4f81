import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { temporaryFolder } from '#testing';
import { vaultStoreContract } from '../../../../test/contracts/vault-store.contract.js';
import { SqliteVaultStore } from './sqlite-vault-store.js';

describe('the contract', () => {
  vaultStoreContract(() => {
    const path = join(temporaryFolder(), 'vault.db');
    return () => new SqliteVaultStore(path);
  });
});

test('an erased entry leaves no copy in any file, once no other process is reading', async () => {
  const folder = temporaryFolder();
  const store = new SqliteVaultStore(join(folder, 'vault.db'));
  const onDisk = () =>
    readdirSync(folder).some((file) => readFileSync(join(folder, file)).includes('telltale'));

  await store.put([{ id: 'a', keyId: 'k', sealed: 'telltale' }]);
  expect(onDisk()).toBe(true);
  const backup = new DatabaseSync(join(folder, 'vault.db'));
  backup.exec('BEGIN; CREATE TEMP TABLE seen AS SELECT id FROM entries');
  await store.erase(['a']);
  expect([await store.get(['a']), onDisk()]).toEqual([[], true]);

  backup.exec('ROLLBACK');
  await store.eraseExpired(0);
  expect(onDisk()).toBe(false);
  await store.close();
});

test('a write that could not get the lock harms no later one', async () => {
  const path = join(temporaryFolder(), 'vault.db');
  const store = new SqliteVaultStore(path);
  const other = new DatabaseSync(path);
  other.exec('BEGIN IMMEDIATE');
  await expect(store.erase(['a'])).rejects.toMatchObject({ name: 'StoreUnavailable' });
  other.exec('ROLLBACK');

  await store.put([{ id: 'a', keyId: 'k', sealed: 'x' }]);
  expect(await store.get(['a'])).toHaveLength(1);
  await store.close();
});
