import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { AccountsModule } from '#payments/accounts';
import { VoucherCancelled, VoucherIssued, voucherSlice } from './voucher.js';
import {
  CancelVoucherHandler,
  IssueVoucherHandler,
  RedeemVoucherHandler,
} from './vouchers.commands.js';
import { VouchersController } from './vouchers.controller.js';
import { GetVoucherHandler } from './vouchers.queries.js';

export const vouchersFeature: Feature = {
  events: [VoucherIssued, VoucherCancelled],
  slices: [voucherSlice],
  projections: [],
};

@Module({
  imports: [AccountsModule],
  controllers: [VouchersController],
  providers: [IssueVoucherHandler, RedeemVoucherHandler, CancelVoucherHandler, GetVoucherHandler],
})
export class VouchersModule {}
