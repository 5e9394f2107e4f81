import { change, insert, type Projection } from '#kernel/projections';
import { type Bar, BarCleared, ResourceBarred } from './bar.js';

type BarDocument = Bar & {
  readonly status: string;
  readonly barredAt: string;
  readonly sequence: number;
};

export const bars: Projection<BarDocument> = {
  name: 'bars',
  version: 1,
  indexes: { byStatus: ['status', 'sequence'], byOwner: ['status', 'owner', 'sequence'] },
  amounts: ['presented'],
  project(event) {
    if (BarCleared.is(event))
      return [change<BarDocument>(event.data.id, () => ({ status: 'cleared' }))];
    if (!ResourceBarred.is(event)) return [];
    return [
      insert(event.data.id, {
        ...event.data,
        status: 'barred',
        barredAt: event.time,
        sequence: event.position,
      }),
    ];
  },
};
