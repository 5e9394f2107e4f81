export * from './gateway.module.js';
export { DeliveryFinished, purchasesOf, usableRight } from './delivery.js';
export { finishDelivery } from './outcome.js';
export { ContentAccessed } from './content.js';
