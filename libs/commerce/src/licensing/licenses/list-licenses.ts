import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { licenses } from './licenses.projection.js';
import { withUse } from './licenses.replies.js';
import { LicenseUseReply } from './licenses.shapes.js';

export class ListLicenses extends PagedQuery<List<LicenseUseReply>> {
  context!: Context;
  @Choice(
    "The caller's part in them; `owner` where absent",
    ['owner', 'issuer', 'holder'],
    OPTIONAL,
  )
  as?: 'owner' | 'issuer' | 'holder';
}

@QueryEndpoint(ListLicenses, 'GET /v1/licenses', {
  summary: 'List licenses, with their seats in use',
  callers: ['member', 'operator'],
  reply: ListOf(LicenseUseReply),
})
export class ListLicensesHandler implements IQueryHandler<ListLicenses> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({
    context: { member, now },
    ...query
  }: ListLicenses): Promise<List<LicenseUseReply>> {
    const range =
      member === undefined ? { index: 'inOrder' } : { index: query.as ?? 'owner', equal: [member] };
    return mapList(await this.readModels.page(licenses, range, query), (license) =>
      withUse(license, now),
    );
  }
}
