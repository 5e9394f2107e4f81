import { MemoryEventStore } from './memory-event-store.js';
import { MemoryReadStore } from './memory-read-store.js';
import { MemoryVaultStore } from './memory-vault-store.js';

export const memoryStores = () => ({
  events: new MemoryEventStore(),
  readStore: new MemoryReadStore(),
  vault: new MemoryVaultStore(),
});
