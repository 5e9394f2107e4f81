import type { Feature } from '#api/feature';
import { AdmitMemberHandler } from './admit-member.js';
import { ApiKeys } from './api-keys.js';
import { Directory } from './directory.js';
import { GetCallerHandler } from './get-caller.js';
import { GetMemberHandler } from './get-member.js';
import { GetTariffHandler } from './get-tariff.js';
import { IssueKeyController, IssueKeyHandler } from './issue-key.js';
import { ListMembersHandler } from './list-members.js';
import { ListServiceClassesHandler } from './list-service-classes.js';
import { ListTariffsHandler } from './list-tariffs.js';
import {
  ApiKeyIssued,
  ApiKeyRetired,
  ApiKeyRevoked,
  LoginUrlSet,
  MemberAdmitted,
  MemberReinstated,
  MemberSuspended,
  networkSlice,
  RateLimitSet,
  ServiceClassSet,
  SitesSet,
  TariffSet,
} from './network.js';
import { publicEvents } from './public-events.js';
import { RevokeKeyController, RevokeKeyHandler } from './revoke-key.js';
import { SetLoginUrlHandler } from './set-login-url.js';
import { SetRateLimitController, SetRateLimitHandler } from './set-rate-limit.js';
import { SetServiceClassHandler } from './set-service-class.js';
import { SetSitesHandler } from './set-sites.js';
import { SetSuspensionController, SetSuspensionHandler } from './set-suspension.js';
import { SetTariffHandler } from './set-tariff.js';

export { looksLikeApiKey } from './api-keys.js';
export * from './directory.js';
export { AdmitMember } from './admit-member.js';
export { memberNotFound, suspensionProblem } from './membership.js';
export * from './network.js';
export { SetServiceClass } from './set-service-class.js';
export { SetTariff } from './set-tariff.js';
export { tariffReply } from './terms.replies.js';
export { SESSION_SECONDS, TariffReply, TariffRequest } from './terms.shapes.js';

export const membersFeature: Feature = {
  events: [
    MemberAdmitted,
    MemberSuspended,
    MemberReinstated,
    RateLimitSet,
    ApiKeyIssued,
    ApiKeyRetired,
    ApiKeyRevoked,
    TariffSet,
    ServiceClassSet,
    LoginUrlSet,
    SitesSet,
  ],
  slices: [networkSlice],
  publicEvents,
  providers: [
    ApiKeys,
    Directory,
    IssueKeyHandler,
    RevokeKeyHandler,
    SetSuspensionHandler,
    SetRateLimitHandler,
  ],
  endpoints: {
    Members: [
      AdmitMemberHandler,
      IssueKeyController,
      RevokeKeyController,
      SetSuspensionController,
      SetRateLimitController,
      GetMemberHandler,
      ListMembersHandler,
    ],
    'Tariffs and service classes': [
      SetTariffHandler,
      SetServiceClassHandler,
      SetLoginUrlHandler,
      SetSitesHandler,
      GetTariffHandler,
      ListServiceClassesHandler,
    ],
    Lookups: [GetCallerHandler, ListTariffsHandler],
  },
};
