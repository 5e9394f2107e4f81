// What the gateway shares with the client library's middleware. Like that, it imports only Node.
export * from './paywall-request.js';
export * from './embedded-identifier.js';
export * from './response-meter.js';
export * from './page.js';
export * from './path.js';
export * from './sale.js';
export * from './identifier-cache.js';
export type * from './types.js';
export * from './visit.js';
export * from './x402.js';
