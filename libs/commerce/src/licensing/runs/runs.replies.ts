import type { RunEnd } from './run.js';
import type { RunEndReply } from './runs.shapes.js';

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
