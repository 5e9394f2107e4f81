import type { Feature } from '#api/feature';
import { accesses } from './audience.projection.js';
import { GetAudienceController, GetAudienceHandler } from './get-audience.js';

export const audienceFeature: Feature = {
  projections: [accesses],
  providers: [GetAudienceHandler],
  endpoints: {
    Audience: [GetAudienceController],
  },
};
