import type { Feature } from '#api/feature';
import { ClosePeriodHandler } from './close-period.js';
import { GetScheduleHandler } from './get-schedule.js';
import { GetSettlementController, GetSettlementHandler } from './get-settlement.js';
import { statementLines } from './lines.projection.js';
import { ListLinesController, ListLinesHandler } from './list-lines.js';
import { ListPurchasesHandler } from './list-purchases.js';
import { ListSettlementsHandler } from './list-settlements.js';
import { PeriodCloser } from './period-closer.js';
import { Periods } from './periods.js';
import { publicEvents } from './public-events.js';
import { purchases } from './purchases.projection.js';
import { ScheduleSet, scheduleSlice } from './schedule.js';
import { Scheduler } from './scheduler.js';
import { SealKeyPublished, SealKeys, sealKeysSlice } from './seal-keys.js';
import { SetScheduleController, SetScheduleHandler } from './set-schedule.js';
import {
  lastDueSlice,
  PeriodClosed,
  periodsSlice,
  SettlementCompleted,
  settlementSlice,
  StatementIssued,
} from './settlement.js';
import { settlements, statements } from './settlement.projection.js';
import { StatementIssuer } from './statement-issuer.js';
import { StreamLinesController, StreamLinesHandler } from './stream-lines.js';

export { ClosePeriod } from './close-period.js';
export { GetSettlement } from './get-settlement.js';
export { STATEMENT_AMOUNTS, type Statement } from './statements.js';
export { Periods, settlementNotFound, settlementNumber } from './periods.js';
export {
  type Completion,
  PERIODS,
  periodsSlice,
  SettlementCompleted,
  settlementStream,
  StatementIssued,
} from './settlement.js';
export { PeriodCloser } from './period-closer.js';
export { TimeZone } from './schedule.shapes.js';
export { SealKeys } from './seal-keys.js';

export const settlementFeature: Feature = {
  events: [PeriodClosed, StatementIssued, SettlementCompleted, ScheduleSet, SealKeyPublished],
  slices: [periodsSlice, lastDueSlice, settlementSlice, scheduleSlice, sealKeysSlice],
  projections: [purchases, settlements, statements, statementLines],
  publicEvents,
  workflows: [StatementIssuer],
  tasks: [Scheduler],
  providers: [
    Periods,
    PeriodCloser,
    SealKeys,
    ListLinesHandler,
    StreamLinesHandler,
    SetScheduleHandler,
    GetSettlementHandler,
  ],
  endpoints: {
    Settlement: [
      ListLinesController,
      StreamLinesController,
      ListPurchasesHandler,
      SetScheduleController,
      GetScheduleHandler,
      ClosePeriodHandler,
      ListSettlementsHandler,
      GetSettlementController,
    ],
  },
};
