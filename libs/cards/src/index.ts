export * from './cards.module.js';
export { cardSlice, RETIRED } from './card.js';
export { expireCard } from './lifecycle.js';
export { CardIssued, CardValueExpired } from './card.js';
export { TerminalEnrolled, TerminalRevoked } from './terminal.js';
