import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { publicKeyOf } from '#keys';
import { change, type List, mapList, type Paging, type Projection, ReadModels } from '#projections';
import { type OfflineSite, SiteEnrolled, SummaryMerged } from './agency.js';
import type { OfflineSiteStatusReply } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';

type SiteDocument = OfflineSite & { readonly merged: number; readonly sequence: number };

export const offlineSites: Projection<SiteDocument> = {
  name: 'offline_sites',
  version: 1,
  indexes: { inOrder: ['sequence'] },
  project(event) {
    if (SiteEnrolled.is(event)) {
      return [
        change<SiteDocument>(event.data.key, () => event.data, {
          ...event.data,
          merged: 0,
          sequence: event.position,
        }),
      ];
    }
    return SummaryMerged.is(event)
      ? [change<SiteDocument>(event.data.site, ({ merged }) => ({ merged: merged + 1 }))]
      : [];
  },
};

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
