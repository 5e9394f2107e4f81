import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { statementLines } from './lines.projection.js';
import { ListLinesHandler, StreamLinesHandler } from './lines.queries.js';
import { PeriodCloser } from './period-closer.js';
import { Periods } from './periods.js';
import { purchases } from './purchases.projection.js';
import { ListPurchasesHandler } from './purchases.queries.js';
import { SetScheduleHandler } from './schedule.commands.js';
import { ScheduleController } from './schedule.controller.js';
import { ScheduleSet, scheduleSlice } from './schedule.js';
import { GetScheduleHandler } from './schedule.queries.js';
import { Scheduler } from './scheduler.js';
import { SealKeyPublished, SealKeys, sealKeysSlice } from './seal-keys.js';
import { ClosePeriodHandler } from './settlement.commands.js';
import { SettlementController } from './settlement.controller.js';
import {
  lastDueSlice,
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
  events: [PeriodClosed, StatementIssued, SettlementCompleted, ScheduleSet, SealKeyPublished],
  slices: [periodsSlice, lastDueSlice, settlementSlice, scheduleSlice, sealKeysSlice],
  projections: [purchases, settlements, statements, statementLines],
};

@Module({
  controllers: [SettlementController, ScheduleController],
  providers: [
    Periods,
    PeriodCloser,
    StatementIssuer,
    SealKeys,
    Scheduler,
    SetScheduleHandler,
    GetScheduleHandler,
    ClosePeriodHandler,
    ListSettlementsHandler,
    GetSettlementHandler,
    ListLinesHandler,
    StreamLinesHandler,
    ListPurchasesHandler,
  ],
  exports: [Periods, PeriodCloser, SealKeys],
})
export class SettlementModule {}
