import { Module } from '@nestjs/common';
import { MembersModule } from '#members';
import type { Feature } from '#projections';
import { Charged, chargesSlice, Redelivered } from './charge.js';
import { ChargeCustomerHandler, RedeliverHandler } from './charges.commands.js';
import { ChargesController } from './charges.controller.js';
import { GetChargeHandler, ListRightsHandler } from './charges.queries.js';
import { Payers } from './payer.js';
import { rights } from './rights.projection.js';

export const chargesFeature: Feature = {
  events: [Charged, Redelivered],
  slices: [chargesSlice],
  projections: [rights],
};

@Module({
  imports: [MembersModule],
  controllers: [ChargesController],
  providers: [Payers, ChargeCustomerHandler, RedeliverHandler, GetChargeHandler, ListRightsHandler],
  exports: [Payers],
})
export class ChargesModule {}
