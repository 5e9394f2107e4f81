import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type List, mapList, type Paging, ReadModels } from '#kernel/projections';
import { publicKeyOf } from '#stores/keys';
import { offlineSites } from './agency.projection.js';
import type { OfflineSiteStatusReply } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';

export class ListOfflineSites extends Query<List<OfflineSiteStatusReply>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListOfflineSites)
export class ListOfflineSitesHandler implements IQueryHandler<ListOfflineSites> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ paging }: ListOfflineSites): Promise<List<OfflineSiteStatusReply>> {
    const agencyKey = publicKeyOf(this.keys.receipts);
    const page = await this.readModels.page(offlineSites, { index: 'inOrder' }, paging);
    return mapList(page, ({ key, name, home, merged }) => ({ key, name, home, merged, agencyKey }));
  }
}
