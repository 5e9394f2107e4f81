export { ClosePeriod } from './settlement.commands.js';
export * from './settlement.module.js';
export { GetSettlement } from './settlement.queries.js';
export { STATEMENT_AMOUNTS, type Statement } from './statements.js';
export { Periods, settlementNotFound, settlementNumber } from './periods.js';
export { SettlementCompleted, settlementStream, StatementIssued } from './settlement.js';
export { PeriodCloser } from './period-closer.js';
export { TimeZone } from './schedule.shapes.js';
