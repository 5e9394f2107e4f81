import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { CancelVoucher, IssueVoucher, RedeemVoucher } from './vouchers.commands.js';
import { GetVoucher } from './vouchers.queries.js';
import {
  IssuedVoucherReply,
  RedemptionReply,
  RedemptionRequest,
  VoucherReply,
  VoucherRequest,
} from './vouchers.shapes.js';

@ApiTags('Vouchers')
@Controller()
export class VouchersController extends BusController {
  @Route('POST /v1/vouchers', {
    summary: 'Issue a code that tops up once',
    callers: ['home'],
    reply: IssuedVoucherReply,
    creates: true,
  })
  issueVoucher(@Caller() context: MemberContext, @Body() request: VoucherRequest) {
    return this.commands.execute(new IssueVoucher(context, request));
  }

  @Route('GET /v1/vouchers/:id', {
    summary: 'Get a voucher',
    callers: ['home'],
    reply: VoucherReply,
  })
  getVoucher(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() _: FreshnessQuery,
  ) {
    return this.queries.execute(new GetVoucher(context, id));
  }

  @Route('DELETE /v1/vouchers/:id', {
    summary: 'Cancel a voucher that is not redeemed',
    callers: ['home'],
  })
  cancelVoucher(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new CancelVoucher(context, id));
  }

  @Route('POST /v1/voucher-redemptions', {
    summary: 'Redeem a code for a user',
    callers: ['home'],
    reply: RedemptionReply,
    creates: true,
  })
  redeemVoucher(@Caller() context: MemberContext, @Body() request: RedemptionRequest) {
    return this.commands.execute(new RedeemVoucher(context, request));
  }
}
