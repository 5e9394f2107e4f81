export * from '../doubles/eventstoredb/index.js';
export * from './eventually.js';
export * from './given.js';
export * from './temporary-folder.js';
