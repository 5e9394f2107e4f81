export * from './access-log.js';
export * from './lines.js';
