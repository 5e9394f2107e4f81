import { insert, type Projection } from '#kernel/projections';
import { type EndpointId, EndpointRemoved, subjectIn } from './endpoint.js';

export interface EndpointDocument extends EndpointId {
  readonly removed: boolean;
  /** The position of its latest event. */
  readonly sequence: number;
}

/** It only tells the dispatcher where to look. What to send is decided from the member's stream. */
export const webhookEndpoints: Projection<EndpointDocument> = {
  name: 'webhook_endpoints',
  version: 1,
  indexes: { bySequence: ['sequence'] },
  project(event) {
    const subject = subjectIn(event);
    if (!subject) return [];
    const { member, endpoint } = subject;
    const removed = EndpointRemoved.is(event);
    return [insert(endpoint, { member, endpoint, removed, sequence: event.position })];
  },
};
