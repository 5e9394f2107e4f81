export * from './mongo-double.js';
export * from './test-databases.js';
