export * from './mongo-read-store.js';
export * from './read-store.js';
export * from './sqlite-read-store.js';
export * from './temporary-read-store.js';
