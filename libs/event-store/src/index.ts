export * from './event-store.js';
export * from './sqlite-event-store.js';
