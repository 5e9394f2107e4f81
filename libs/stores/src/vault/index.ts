export * from './mongo-vault-store.js';
export * from './sqlite-vault-store.js';
export * from './vault.js';
export * from './vault-store.js';
