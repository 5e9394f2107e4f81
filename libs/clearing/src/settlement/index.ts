export { ClosePeriod } from './settlement.commands.js';
export * from './settlement.module.js';
export { GetSettlement } from './settlement.queries.js';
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
