export { type X402Options, X402Scheme } from '#paywall';
export { type Authorization, type Verdict, verifyAuthorizationCode } from './authorization-code.js';
export { type CardInSlot, CardSession, SoftwareCard } from './card.js';
export { eachItem, FarthingClient } from './client.js';
export { expressPaywall, fastifyPaywall, type Offer, type PaywallOptions } from './middleware.js';
export { Terminal } from './terminal.js';
export { type CallOptions, type ClientOptions, FarthingError } from './transport.js';
export type * from './types.js';
export type * as Shop from './shop.types.js';
