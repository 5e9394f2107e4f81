import { type Hold, holdEndIn, HoldExtended, HoldPlaced, HoldRaised, raised } from '#kernel/ledger';
import { change, insert, type Projection } from '#kernel/projections';

export interface HoldDocument extends Pick<
  Hold,
  'id' | 'account' | 'owner' | 'amount' | 'expiresAt'
> {
  readonly status: string;
}

export const holds: Projection<HoldDocument> = {
  name: 'holds',
  version: 1,
  indexes: { byExpiry: ['status', 'expiresAt'] },
  amounts: ['amount'],

  project(event) {
    if (HoldPlaced.is(event)) {
      const { id, account, owner, amount, expiresAt } = event.data;
      return [insert(id, { id, account, owner, amount, expiresAt, status: 'open' })];
    }
    if (HoldExtended.is(event))
      return [change<HoldDocument>(event.data.id, () => ({ expiresAt: event.data.expiresAt }))];
    if (HoldRaised.is(event))
      return [change<HoldDocument>(event.data.id, (hold) => raised(hold, event.data.by))];
    const end = holdEndIn(event);
    return end ? [change<HoldDocument>(end.id, () => ({ status: end.status }))] : [];
  },
};
