export { type AuditOptions, Auditor, type AuditReport } from './auditor.js';
export { type Finding, FINDING_CODES } from './findings.js';
export { Notebook } from './spill-store.js';
