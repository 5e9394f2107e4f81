import { change, type Projection } from '#kernel/projections';
import { type OfflineSite, SiteEnrolled, SummaryMerged } from './agency.js';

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
