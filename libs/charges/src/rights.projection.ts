import { hash } from 'node:crypto';
import { change, insert, type Projection } from '#projections';
import { Charged, Redelivered, type Right, rightGivenBy } from './charge.js';

export interface RightDocument extends Right {
  readonly account: string;
  /** Stands for the resource in the index, since a resource's name can be long. */
  readonly resourceHash: string;
  readonly sequence: number;
}

export const hashOfResource = (resource: string): string => hash('sha256', resource).slice(0, 32);

export const rights: Projection<RightDocument> = {
  name: 'redelivery_rights',
  version: 1,
  indexes: {
    bySeller: ['account', 'seller', 'sequence'],
    byResource: ['account', 'seller', 'resourceHash', 'sequence'],
  },

  project(event) {
    if (Charged.is(event)) {
      const { id, account, resource } = event.data;
      const right = rightGivenBy(event.data, event.time);
      const resourceHash = hashOfResource(resource);
      return [
        insert(`${account}/${id}`, { ...right, account, resourceHash, sequence: event.position }),
      ];
    }
    if (Redelivered.is(event)) {
      const { account, charge, count } = event.data;
      return [change<RightDocument>(`${account}/${charge}`, () => ({ count }))];
    }
    return [];
  },
};
