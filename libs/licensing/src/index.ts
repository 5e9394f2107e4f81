export * from './licensing.module.js';
export { EnrolSite, MergeSummary } from './offline/agency.commands.js';
export { grantFault, type GrantTerms, makeGrant } from './offline/grant.shapes.js';
export { GetSiteKeys, InstallGrant, SetTrust } from './offline/grants.commands.js';
export { parseRequestCode, publicKeyOf } from './offline/papers.js';
export { AcceptReceipt, ExportSummaries, JoinAgency } from './offline/site.commands.js';
