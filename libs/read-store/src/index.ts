export * from './read-store.js';
export * from './sqlite-read-store.js';
