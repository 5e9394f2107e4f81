export * from './key.js';
export * from './key-ring.js';
