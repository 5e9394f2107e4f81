export * from './eventstoredb-double/index.js';
export * from './eventually.js';
export * from './given.js';
export * from './mongo-double/index.js';
export * from './temporary-folder.js';
