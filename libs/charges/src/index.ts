export * from './charge.js';
export { ChargeCustomer, Redeliver } from './charges.commands.js';
export * from './charges.module.js';
export * from './charges.replies.js';
export * from './charges.shapes.js';
export * from './charging.js';
export * from './payer.js';
export * from './redelivery.js';
