export * from './key.js';
export * from './key-ring.js';
export * from './raw-keys.js';
