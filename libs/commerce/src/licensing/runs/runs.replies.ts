import { fieldsOf } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import type { RunEnd } from './run.js';
import type { RunDocument } from './runs.projection.js';
import { RunEndReply, RunReply } from './runs.shapes.js';

export function runEndReply({ id, account, status, paid, charges }: RunEnd): RunEndReply {
  return {
    id,
    status,
    paid,
    charges: charges.map(({ resource, payer = account, presented, amount, rule }) => ({
      resource,
      payer,
      presented,
      amount,
      rule,
    })),
  };
}

export function runReply(document: Document<RunDocument>): RunReply {
  const { home, sequence, ...run } = fieldsOf(document);
  return run;
}
