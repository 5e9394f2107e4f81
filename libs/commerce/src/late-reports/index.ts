export { AccessReported } from './reported.js';
export * from './reports.module.js';
export { ReportRulesSet } from './rules.js';
