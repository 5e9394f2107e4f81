import type { IQueryHandler } from '@nestjs/cqrs';
import { Count, ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { publicKeyOf } from '#stores/keys';
import { offlineSites } from './agency.projection.js';
import { OfflineSiteReply } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';

export class OfflineSiteStatusReply extends OfflineSiteReply {
  @Count('How many of its summaries are merged') merged!: number;
}

export class ListOfflineSites extends PagedQuery<List<OfflineSiteStatusReply>> {}

@QueryEndpoint(ListOfflineSites, 'GET /v1/offline-sites', {
  summary: 'List the offline sites',
  callers: ['operator'],
  reply: ListOf(OfflineSiteStatusReply),
})
export class ListOfflineSitesHandler implements IQueryHandler<ListOfflineSites> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly keys: OwnKeys,
  ) {}

  async execute(paging: ListOfflineSites): Promise<List<OfflineSiteStatusReply>> {
    const agencyKey = publicKeyOf(this.keys.receipts);
    const page = await this.readModels.page(offlineSites, { index: 'inOrder' }, paging);
    return mapList(page, ({ key, name, home, merged }) => ({ key, name, home, merged, agencyKey }));
  }
}
