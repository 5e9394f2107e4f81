import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { ChargesModule } from '#payments/charges';
import { SessionsModule } from '#payments/sessions';
import { tariffChangesSlice } from './past-tariffs.js';
import { AccessReported, reportedSlice } from './reported.js';
import { ReportAccessesHandler } from './reports.commands.js';
import { ReportsController } from './reports.controller.js';
import { GetReportRulesHandler, SetReportRulesHandler } from './rules.commands.js';
import { ReportRulesSet, rulesSlice } from './rules.js';

export const reportsFeature: Feature = {
  events: [AccessReported, ReportRulesSet],
  slices: [reportedSlice, rulesSlice, tariffChangesSlice],
  projections: [],
};

@Module({
  imports: [ChargesModule, SessionsModule],
  controllers: [ReportsController],
  providers: [ReportAccessesHandler, SetReportRulesHandler, GetReportRulesHandler],
})
export class ReportsModule {}
