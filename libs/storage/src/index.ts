export * from './errors.js';
export * from './sqlite.js';
