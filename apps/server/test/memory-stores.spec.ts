import { memoryStores } from '../../../fault-simulation/stores/index.js';
import { eventStoreContract } from '../../../libs/testing/src/contracts/event-store.contract.js';
import { readStoreContract } from '../../../libs/testing/src/contracts/read-store.contract.js';
import { vaultStoreContract } from '../../../libs/testing/src/contracts/vault-store.contract.js';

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
