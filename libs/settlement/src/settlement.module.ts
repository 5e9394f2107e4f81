import { Module } from '@nestjs/common';
import type { Feature } from '#projections';
import { statementLines } from './lines.projection.js';
import { ListLinesHandler, StreamLinesHandler } from './lines.queries.js';
import { PeriodCloser } from './period-closer.js';
import { Periods } from './periods.js';
import { ListPurchasesHandler, purchases } from './purchases.js';
import { ClosePeriodHandler } from './settlement.commands.js';
import { SettlementController } from './settlement.controller.js';
import {
  PeriodClosed,
  periodsSlice,
  SettlementCompleted,
  settlementSlice,
  StatementIssued,
} from './settlement.js';
import { settlements, statements } from './settlement.projection.js';
import { GetSettlementHandler, ListSettlementsHandler } from './settlement.queries.js';
import { StatementIssuer } from './statement-issuer.js';

export const settlementFeature: Feature = {
  events: [PeriodClosed, StatementIssued, SettlementCompleted],
  slices: [periodsSlice, settlementSlice],
  projections: [purchases, settlements, statements, statementLines],
};

@Module({
  controllers: [SettlementController],
  providers: [
    Periods,
    PeriodCloser,
    StatementIssuer,
    ClosePeriodHandler,
    ListSettlementsHandler,
    GetSettlementHandler,
    ListLinesHandler,
    StreamLinesHandler,
    ListPurchasesHandler,
  ],
  exports: [PeriodCloser],
})
export class SettlementModule {}
