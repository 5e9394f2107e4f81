import { change, type Projection } from '#kernel/projections';
import { SeatFreed, SeatTaken } from '../runs/seat.js';
import { type License, licenseIn } from './license.js';

export type LicenseDocument = License & {
  readonly holder: string;
  readonly seatsInUse: number;
  readonly sequence: number;
};

export const licenses: Projection<LicenseDocument> = {
  name: 'licenses',
  version: 1,
  indexes: {
    owner: ['owner', 'sequence'],
    issuer: ['issuer', 'sequence'],
    holder: ['holder', 'sequence'],
    inOrder: ['sequence'],
  },
  project(event) {
    if (SeatTaken.is(event) || SeatFreed.is(event)) {
      const step = SeatTaken.is(event) ? 1 : -1;
      return [
        change<LicenseDocument>(event.data.license, ({ seatsInUse }) => ({
          seatsInUse: seatsInUse + step,
        })),
      ];
    }
    const license = licenseIn(event);
    if (!license) return [];
    const fields = { ...license, holder: license.holder ?? '' };
    return [
      change<LicenseDocument>(license.id, () => fields, {
        ...fields,
        seatsInUse: 0,
        sequence: event.position,
      }),
    ];
  },
};
