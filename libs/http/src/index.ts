export * as checks from './checks.js';
export * from './csv.js';
export * from './fields.js';
export * from './lists.js';
export * from './route.js';
export * from './shape.js';
export * from './shape.pipe.js';
export * from './bus.controller.js';
export * from './public-url.js';
