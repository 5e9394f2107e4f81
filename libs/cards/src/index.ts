export * from './cards.module.js';
export { cardSlice, RETIRED } from './card.js';
export { expireCard } from './lifecycle.js';
