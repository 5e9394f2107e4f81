import { hash } from 'node:crypto';
import { TransferReceived, TransferReturned } from '#kernel/ledger';
import { change, insert, type Projection } from '#kernel/projections';
import { Charged } from './charge.js';
import { Redelivered, type Right, RightEnded, rightsGainedIn, rightsSentIn } from './right.js';

export interface RightDocument extends Right {
  /** Who holds it. Empty while it is in transit, and once it has ended. */
  readonly account: string;
  readonly resource: string;
  /** Stands for the resource in the index, since a resource's name can be long. */
  readonly resourceHash: string;
  /** The position at which its holder gained it. */
  readonly sequence: number;
}

export const hashOfResource = (resource: string): string => hash('sha256', resource).slice(0, 32);

const handOver = (moved: readonly Right[], account: string, sequence: number) =>
  moved.map(({ charge }) => change<RightDocument>(charge, () => ({ account, sequence })));

export const rights: Projection<RightDocument> = {
  name: 'redelivery_rights',
  version: 2,
  indexes: {
    bySeller: ['account', 'seller', 'sequence'],
    byResource: ['account', 'seller', 'resourceHash', 'sequence'],
    ofAccount: ['account', 'chargedAt'],
    ofSeller: ['seller', 'chargedAt'],
  },

  project(event) {
    if (Charged.is(event)) {
      const { account, resource } = event.data;
      const [resourceHash, sequence] = [hashOfResource(resource), event.position];
      return rightsGainedIn(event).map((right) =>
        insert(right.charge, { account, resource, resourceHash, sequence, ...right }),
      );
    }
    if (Redelivered.is(event)) {
      const { charge, count } = event.data;
      return [change<RightDocument>(charge, () => ({ count }))];
    }
    if (RightEnded.is(event))
      return [change<RightDocument>(event.data.charge, () => ({ account: '' }))];
    if (TransferReceived.is(event))
      return handOver(rightsGainedIn(event), event.data.to, event.position);
    if (TransferReturned.is(event))
      return handOver(rightsGainedIn(event), event.data.from, event.position);
    return handOver(rightsSentIn(event), '', event.position);
  },
};
