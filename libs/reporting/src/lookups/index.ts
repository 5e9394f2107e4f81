export * from './lookups.module.js';
