import { on, type Publication } from '#kernel/projections';
import { StatementIssued } from './settlement.js';
import { STATEMENT_AMOUNTS } from './statements.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(StatementIssued)
    .adding(({ settlement }) => ({ settlement: String(settlement) }))
    .publish('statement.issued', { member: ['settlement', 'currency', ...STATEMENT_AMOUNTS] }),
];
