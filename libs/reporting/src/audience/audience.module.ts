import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { MembersModule } from '#payments/members';
import { AudienceController } from './audience.controller.js';
import { accesses } from './audience.projection.js';
import { GetAudienceHandler } from './audience.queries.js';

export const audienceFeature: Feature = { events: [], slices: [], projections: [accesses] };

@Module({
  imports: [MembersModule],
  controllers: [AudienceController],
  providers: [GetAudienceHandler],
})
export class AudienceModule {}
