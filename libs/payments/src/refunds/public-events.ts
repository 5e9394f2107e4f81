import { on, type Publication } from '#kernel/projections';
import { DisputeClosed, DisputeContested, DisputeOpened, DisputeReduced } from './dispute.js';

const DISPUTE = [
  'id',
  'charge',
  'home',
  'seller',
  'currency',
  'reason',
  'amount',
  'refunded',
  'status',
] as const;

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(DisputeOpened).publish('dispute.opened', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeContested).publish('dispute.contested', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeReduced).publish('dispute.reduced', { home: DISPUTE, seller: DISPUTE }),
  on(DisputeClosed).publish('dispute.closed', { home: DISPUTE, seller: DISPUTE }),
];
