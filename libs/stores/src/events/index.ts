export * from './event-store.js';
export * from './eventstoredb/eventstoredb-store.js';
export * from './sqlite-event-store.js';
