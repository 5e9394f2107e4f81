import { eventStoreContract } from '../contracts/event-store.contract.js';
import { readStoreContract } from '../contracts/read-store.contract.js';
import { vaultStoreContract } from '../contracts/vault-store.contract.js';
import { memoryStores } from './stores/index.js';

// The fault simulation proves something only if its stores behave as the real ones do.
describe.each([
  ['events', eventStoreContract],
  ['readStore', readStoreContract],
  ['vault', vaultStoreContract],
])('%s in memory', (port, contract) => {
  contract(() => {
    const store = memoryStores()[port];
    return () => store;
  });
});
