import { insert, type Projection } from '#kernel/projections';
import { type Completion, SettlementCompleted, StatementIssued } from './settlement.js';
import { type Statement, STATEMENT_AMOUNTS } from './statements.js';

export const settlements: Projection<Completion> = {
  name: 'settlements',
  version: 1,
  indexes: { byNumber: ['settlement'] },
  project: (event) =>
    SettlementCompleted.is(event) ? [insert(String(event.data.settlement), event.data)] : [],
};

export const statements: Projection<Statement & { settlement: number }> = {
  name: 'statements',
  version: 1,
  indexes: {
    bySettlement: ['settlement', 'member'],
    byMember: ['member', 'settlement', 'currency'],
  },
  amounts: STATEMENT_AMOUNTS,
  project(event) {
    if (!StatementIssued.is(event)) return [];
    const { settlement, member, currency } = event.data;
    return [insert(`${settlement}/${member}/${currency}`, event.data)];
  },
};
