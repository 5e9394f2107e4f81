import { join } from 'node:path';
import { temporaryFolder } from '#testing';
import { readStoreContract } from '../../../../test/contracts/read-store.contract.js';
import { SqliteReadStore } from './sqlite-read-store.js';

readStoreContract(() => {
  const path = join(temporaryFolder(), 'read-models.db');
  return () => new SqliteReadStore(path);
});
