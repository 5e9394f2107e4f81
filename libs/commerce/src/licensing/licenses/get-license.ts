import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { type Context, fail, maySee } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { licenseNotFound } from './issuing.js';
import { licenses } from './licenses.projection.js';
import { withUse } from './licenses.replies.js';
import { LicenseUseReply } from './licenses.shapes.js';

export class GetLicense extends ItemQuery<LicenseUseReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetLicense, 'GET /v1/licenses/:id', {
  summary: 'Get a license',
  callers: ['member', 'operator'],
  reply: LicenseUseReply,
})
export class GetLicenseHandler implements IQueryHandler<GetLicense> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, id, ...freshness }: GetLicense): Promise<LicenseUseReply> {
    const license = await this.readModels.get(licenses, id, freshness);
    return license &&
      [license.owner, license.issuer, license.holder].some((party) => maySee(context, party))
      ? withUse(license, context.now)
      : fail(licenseNotFound);
  }
}
