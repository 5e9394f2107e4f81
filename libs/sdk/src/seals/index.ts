export * from './leaves.js';
export * from './merkle.js';
export * from './proof.js';
export * from './seal.js';
