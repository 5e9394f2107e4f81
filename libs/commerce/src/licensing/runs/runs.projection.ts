import { ZERO } from '#kernel/money';
import { change, insert, type Projection } from '#kernel/projections';
import { ResourcesAcquired, RunEnded, RunRenewed, RunStarted } from './run.js';
import { runEndReply } from './runs.replies.js';
import type { RunReply } from './runs.shapes.js';

export type RunDocument = RunReply & { readonly home: string; readonly sequence: number };

export const runs: Projection<RunDocument> = {
  name: 'runs',
  version: 1,
  indexes: {
    byHome: ['home', 'sequence'],
    byStatus: ['home', 'status', 'sequence'],
    byAccount: ['home', 'account', 'sequence'],
    byExpiry: ['status', 'expiresAt'],
  },
  amounts: ['held', 'paid'],
  project(event) {
    const set = (id: string, fields: Partial<RunDocument>) => [
      change<RunDocument>(id, () => fields),
    ];
    if (RunStarted.is(event)) {
      const { id, account, home, resource, currency, held, expiresAt } = event.data;
      const begun = {
        status: 'running',
        paid: ZERO,
        charges: [],
        startedAt: event.time,
        sequence: event.position,
      };
      return [insert(id, { id, account, home, resource, currency, held, expiresAt, ...begun })];
    }
    if (ResourcesAcquired.is(event)) return set(event.data.id, { held: event.data.held });
    if (RunRenewed.is(event)) return set(event.data.id, { expiresAt: event.data.expiresAt });
    return RunEnded.is(event)
      ? set(event.data.id, { ...runEndReply(event.data), held: ZERO, endedAt: event.time })
      : [];
  },
};
