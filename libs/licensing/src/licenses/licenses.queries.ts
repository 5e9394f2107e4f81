import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, type Instant, maySee } from '#ledger';
import {
  change,
  type Freshness,
  type List,
  mapList,
  type Projection,
  ReadModels,
} from '#projections';
import { SeatFreed, SeatTaken } from '../runs/seat.js';
import { licenseNotFound } from './issuing.js';
import { hasEnded, type License, licenseIn } from './license.js';
import type { LicenseReply, LicensesQuery, LicenseUseReply } from './licenses.shapes.js';

type LicenseDocument = License & {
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

export function licenseReply(license: License, now: Instant): LicenseReply {
  const { id, grantor, grantee, owner, issuer, currency, seats, days, startsAt, endsAt, fee } =
    license;
  const status =
    license.status !== 'revoked' && hasEnded(license, now) ? 'expired' : license.status;
  return {
    id,
    grantor,
    grantee,
    owner,
    issuer,
    currency,
    seats,
    days,
    startsAt,
    endsAt,
    fee,
    status,
  };
}

const withUse = (license: LicenseDocument, now: Instant): LicenseUseReply => ({
  ...licenseReply(license, now),
  seatsInUse: license.seatsInUse,
});

export class GetLicense extends Query<LicenseUseReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetLicense)
export class GetLicenseHandler implements IQueryHandler<GetLicense> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, freshness }: GetLicense): Promise<LicenseUseReply> {
    const license = await this.readModels.get(licenses, id, freshness);
    return license &&
      [license.owner, license.issuer, license.holder].some((party) => maySee(context, party))
      ? withUse(license, context.now)
      : fail(licenseNotFound);
  }
}

export class ListLicenses extends Query<List<LicenseUseReply>> {
  constructor(
    readonly context: Context,
    readonly query: LicensesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListLicenses)
export class ListLicensesHandler implements IQueryHandler<ListLicenses> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member, now }, query }: ListLicenses): Promise<List<LicenseUseReply>> {
    const walk =
      member === undefined ? { index: 'inOrder' } : { index: query.as ?? 'owner', equal: [member] };
    return mapList(await this.readModels.page(licenses, walk, query), (license) =>
      withUse(license, now),
    );
  }
}
