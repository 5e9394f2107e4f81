export * from './cards.module.js';
export { CardIssued, cardSlice, CardValueExpired, RETIRED } from './card.js';
export { expireCard } from './lifecycle.js';
export { TerminalEnrolled, TerminalRevoked } from './terminal.js';
export { cards } from './cards.projection.js';
export { cardReply } from './cards.queries.js';
export { CardReply } from './cards.shapes.js';
