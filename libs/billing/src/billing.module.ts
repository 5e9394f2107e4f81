import { Module } from '@nestjs/common';
import { AccountsModule } from '#accounts';
import { MembersModule } from '#members';
import type { Feature } from '#projections';
import { SettlementModule } from '#settlement';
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
