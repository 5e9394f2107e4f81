export * from './audience.module.js';
