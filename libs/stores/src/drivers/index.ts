export * from './errors.js';
export * from './mongo.js';
export * from './mongo-errors.js';
export * from './mongo-writes.js';
export * from './sqlite.js';
export * from './writer.js';
export * from './page-size.js';
export * from './sqlite-health.js';
