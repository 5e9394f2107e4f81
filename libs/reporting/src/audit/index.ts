export * from './audit.module.js';
export { AuditedStore } from './audits/audited-store.js';
