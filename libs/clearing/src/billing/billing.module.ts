import { Module } from '@nestjs/common';
import { SettlementModule } from '#clearing/settlement';
import type { Feature } from '#kernel/projections';
import { AccountsModule } from '#payments/accounts';
import { MembersModule } from '#payments/members';
import { BillingController } from './billing.controller.js';
import { customerLines } from './billing.projection.js';
import { GetBillingHandler, GetDigestHandler } from './billing.queries.js';
import { Bills } from './bills.js';

export const billingFeature: Feature = { events: [], slices: [], projections: [customerLines] };

@Module({
  imports: [MembersModule, AccountsModule, SettlementModule],
  controllers: [BillingController],
  providers: [Bills, GetBillingHandler, GetDigestHandler],
})
export class BillingModule {}
