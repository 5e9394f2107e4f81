export { type AuditOptions, Auditor, type AuditReport } from './auditor.js';
export { type Finding, FINDING_CODES } from './findings.js';
export { SpillStore } from './spill-store.js';
