export * from './address-rule.js';
export * from './outbound.js';
