import { hash } from 'node:crypto';
import type { LedgerEvent } from '#kernel/ledger';
import { insert, type Projection } from '#kernel/projections';
import type { Place } from '../endpoints/endpoint.js';
import { withOpenings } from './openings.js';
import { PUBLIC_EVENTS, PUBLIC_EVENTS_VERSION } from './public-events.js';
import { type Publication, viewsOf } from './publication.js';

export interface FeedDocument extends Place {
  readonly id: string;
  readonly member: string;
  readonly type: string;
  readonly timestamp: string;
  /** JSON text, so that every store gives back the same bytes to sign. */
  readonly data: string;
  readonly sequence: number;
}

const ROWS = new Map<string, Publication[]>();
for (const row of PUBLIC_EVENTS) ROWS.set(row.source, [...(ROWS.get(row.source) ?? []), row]);

const rowsFor = ({ type }: LedgerEvent): readonly Publication[] => ROWS.get(type) ?? [];

/** The same after any rebuild or import, and so fit to be a cursor and a `webhook-id`. */
const publicId = (event: LedgerEvent, member: string): string =>
  `evt_${hash('sha256', `${event.id} ${member}`).slice(0, 32)}`;

export const feedEvents: Projection<FeedDocument> = {
  name: 'feed_events',
  version: PUBLIC_EVENTS_VERSION,
  indexes: {
    byMember: ['member', 'sequence'],
    byType: ['member', 'type', 'sequence'],
    bySequence: ['sequence'],
  },
  annotate: withOpenings((event) => rowsFor(event).some(({ needsOpening }) => needsOpening)),

  project(event) {
    const { stream, revision, time: timestamp, position: sequence } = event;
    return viewsOf(rowsFor(event), event).map(({ member, type, data }) => {
      const id = publicId(event, member);
      const json = JSON.stringify(data);
      return insert(id, { id, type, timestamp, data: json, member, stream, revision, sequence });
    });
  },
};

export interface PublicEvent {
  readonly id: string;
  readonly type: string;
  readonly timestamp: string;
  readonly data: object;
}

/** An item of the feed, and the body of its webhook. */
export function publicEvent({ id, type, timestamp, data }: FeedDocument): PublicEvent {
  return { id, type, timestamp, data: JSON.parse(data) as object };
}
