import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { vaultStoreContract } from '../../testing/src/contracts/vault-store.contract.js';
import { SqliteVaultStore } from './sqlite-vault-store.js';

describe('the contract', () => {
  vaultStoreContract(() => {
    const path = join(temporaryFolder(), 'vault.db');
    return () => new SqliteVaultStore(path);
  });
});

test('an erased entry leaves no copy in any file', async () => {
  const folder = temporaryFolder();
  const store = new SqliteVaultStore(join(folder, 'vault.db'));
  const onDisk = () =>
    readdirSync(folder).some((file) => readFileSync(join(folder, file)).includes('telltale'));

  await store.put([{ id: 'a', keyId: 'k', sealed: 'telltale' }]);
  expect(onDisk()).toBe(true);
  await store.erase(['a']);
  expect(onDisk()).toBe(false);
  await store.close();
});
