import type { LoggedEvent } from '#kernel/ledger';
import { change, type Projection, type Update } from '#kernel/projections';
import {
  type Attempt,
  DeliveryRequested,
  type EndpointId,
  isAccepted,
  RoundEnded,
} from '../endpoints/endpoint.js';

export const STATUSES = ['pending', 'delivered', 'failed'] as const;
type Status = (typeof STATUSES)[number];

/** Replays could otherwise make a document grow without end. */
const KEPT_ATTEMPTS = 20;

export interface DeliveryDocument extends EndpointId, Pick<Attempt, 'event' | 'type'> {
  readonly status: Status;
  readonly attempts: readonly Pick<Attempt, 'time' | 'status' | 'error'>[];
  /** Sorts as text by where it was first recorded: the position, and then the place in the round. */
  readonly order: string;
}

export const deliveryId = (endpoint: string, event: string): string => `${endpoint}/${event}`;

export const webhookDeliveries: Projection<DeliveryDocument> = {
  name: 'webhook_deliveries',
  version: 1,
  indexes: { byEndpoint: ['endpoint', 'order'], byStatus: ['endpoint', 'status', 'order'] },

  project(event) {
    if (DeliveryRequested.is(event)) return [update(event, event.data, 0, 'pending', [])];
    if (!RoundEnded.is(event)) return [];
    return event.data.attempts.map((attempt, index) => {
      const { time, status, error } = attempt;
      return update(event, attempt, index, statusAfter(attempt), [{ time, status, error }]);
    });
  },
};

function statusAfter(attempt: Attempt): Status {
  if (isAccepted(attempt)) return 'delivered';
  return attempt.retryAt === undefined ? 'failed' : 'pending';
}

function update(
  { data: { member, endpoint }, position }: LoggedEvent<EndpointId>,
  { event, type }: Pick<Attempt, 'event' | 'type'>,
  index: number,
  status: Status,
  made: DeliveryDocument['attempts'],
): Update<DeliveryDocument> {
  const order = `${String(position).padStart(16, '0')}.${String(index).padStart(3, '0')}`;
  return change<DeliveryDocument>(
    deliveryId(endpoint, event),
    ({ attempts }) => ({ status, attempts: [...attempts, ...made].slice(-KEPT_ATTEMPTS) }),
    { member, endpoint, event, type, status, attempts: [], order },
  );
}
