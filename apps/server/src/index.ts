export * from './features.js';
export * from './headless.js';
export * from './history.js';
export * from './logger.js';
export * from './secrets.js';
export * from './server.js';
export * from './settings.js';
export * from './stores.js';
