import type { Feature } from '#api/feature';
import { GetReportRulesHandler } from './get-report-rules.js';
import { tariffChangesSlice } from './past-tariffs.js';
import { ReportAccessesController, ReportAccessesHandler } from './report-accesses.js';
import { AccessReported, reportedSlice } from './reported.js';
import { ReportRulesSet, rulesSlice } from './rules.js';
import { SetReportRulesHandler } from './set-report-rules.js';

export { AccessReported } from './reported.js';
export { ReportRulesSet } from './rules.js';

export const lateReportsFeature: Feature = {
  events: [AccessReported, ReportRulesSet],
  slices: [reportedSlice, rulesSlice, tariffChangesSlice],
  providers: [ReportAccessesHandler],
  endpoints: {
    'Late reports': [ReportAccessesController, SetReportRulesHandler, GetReportRulesHandler],
  },
};
