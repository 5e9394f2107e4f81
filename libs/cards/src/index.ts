export * from './cards.module.js';
