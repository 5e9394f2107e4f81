export { looksLikeApiKey } from './api-keys.js';
export * from './directory.js';
export { AdmitMember } from './members.commands.js';
export * from './members.module.js';
export { memberNotFound, suspensionProblem } from './membership.js';
export * from './network.js';
export { SetServiceClass, SetTariff } from './terms.commands.js';
export { tariffReply } from './terms.queries.js';
export { SESSION_SECONDS, TariffReply, TariffRequest } from './terms.shapes.js';
