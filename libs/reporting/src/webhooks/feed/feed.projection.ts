import { hash } from 'node:crypto';
import type { LedgerEvent } from '#kernel/ledger';
import { insert, type Projection, type Publication, viewsOf } from '#kernel/projections';
import type { Place } from '../endpoints/endpoint.js';
import { withOpenings } from './openings.js';

export interface FeedDocument extends Place {
  readonly id: string;
  readonly member: string;
  readonly type: string;
  readonly timestamp: string;
  /** JSON text, so that every store gives back the same bytes to sign. */
  readonly data: string;
  readonly sequence: number;
}

/** The same after any rebuild or import, and so fit to be a cursor and a `webhook-id`. */
const publicId = (event: LedgerEvent, member: string): string =>
  `evt_${hash('sha256', `${event.id} ${member}`).slice(0, 32)}`;

export const feedEvents: Omit<Projection<FeedDocument>, 'project'> = {
  name: 'feed_events',
  version: 1,
  indexes: {
    byMember: ['member', 'sequence'],
    byType: ['member', 'type', 'sequence'],
    bySequence: ['sequence'],
  },
};

export function feedProjectionOf(publications: readonly Publication[]): Projection<FeedDocument> {
  const bySource = new Map<string, Publication[]>();
  for (const each of publications)
    bySource.set(each.source, [...(bySource.get(each.source) ?? []), each]);
  const rowsFor = ({ type }: LedgerEvent) => bySource.get(type) ?? [];
  return {
    ...feedEvents,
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
}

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
