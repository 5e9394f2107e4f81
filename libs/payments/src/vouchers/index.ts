export * from './vouchers.module.js';
export { VoucherCancelled, VoucherIssued } from './voucher.js';
