import type { Feature } from '#api/feature';
import { CancelVoucherHandler } from './cancel-voucher.js';
import { GetVoucherHandler } from './get-voucher.js';
import { IssueVoucherHandler } from './issue-voucher.js';
import { publicEvents } from './public-events.js';
import { RedeemVoucherHandler } from './redeem-voucher.js';
import { VoucherCancelled, VoucherIssued, voucherSlice } from './voucher.js';

export { VoucherCancelled, VoucherIssued } from './voucher.js';

export const vouchersFeature: Feature = {
  events: [VoucherIssued, VoucherCancelled],
  slices: [voucherSlice],
  publicEvents,
  endpoints: {
    Vouchers: [IssueVoucherHandler, RedeemVoucherHandler, CancelVoucherHandler, GetVoucherHandler],
  },
};
