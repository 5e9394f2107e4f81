export * from '../doubles/eventstoredb/index.js';
export * from './eventually.js';
export * from './given.js';
export * from '../doubles/mongodb/index.js';
export * from './temporary-folder.js';
