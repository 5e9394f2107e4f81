// What the gateway shares with the client library's middleware. Like that, it imports only Node.
export * from './door.js';
export * from './embedded.js';
export * from './meter.js';
export * from './page.js';
export * from './path.js';
export * from './sale.js';
export * from './sightings.js';
export type * from './types.js';
export * from './visit.js';
export * from './x402.js';
