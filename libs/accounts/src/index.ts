export * from './accounts.module.js';
export * from './customers.js';
