import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail, type Instant, maySee } from '#kernel/ledger';
import { type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import { licenseNotFound } from './issuing.js';
import { type LicenseDocument, licenses } from './licenses.projection.js';
import { licenseReply } from './licenses.replies.js';
import type { LicensesQuery, LicenseUseReply } from './licenses.shapes.js';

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
