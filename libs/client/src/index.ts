export { type CardInSlot, CardSession, SoftwareCard } from './card.js';
export { eachItem, FarthingClient } from './client.js';
export { Terminal } from './terminal.js';
export { type CallOptions, type ClientOptions, FarthingError } from './transport.js';
export type * from './types.js';
