import { TransferCompleted } from '#kernel/ledger';
import { inAccount, on, type Publication } from '#kernel/projections';
import { VoucherCancelled, VoucherIssued } from './voucher.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(VoucherIssued).publish('voucher.issued', { home: ['id', 'amount', 'currency', 'expiresAt'] }),
  inAccount(VoucherCancelled).publish('voucher.cancelled', { home: ['id'] }),
  // A voucher is the customer of its internal account, and is redeemed once its transfer has arrived.
  inAccount(TransferCompleted)
    .where(({ customer }) => customer.startsWith('vch_'))
    .adding(({ id, customer, to }) => ({ id: customer, transfer: id, account: to }))
    .publish('voucher.redeemed', { home: ['id', 'transfer', 'account', 'amount', 'currency'] }),
];
