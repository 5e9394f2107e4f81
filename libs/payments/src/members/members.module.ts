import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { ApiKeys } from './api-keys.js';
import { Directory } from './directory.js';
import {
  AdmitMemberHandler,
  IssueKeyHandler,
  RevokeKeyHandler,
  SetRateLimitHandler,
  SetSuspensionHandler,
} from './members.commands.js';
import { MembersController } from './members.controller.js';
import { GetMemberHandler, ListMembersHandler } from './members.queries.js';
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
import {
  SetLoginUrlHandler,
  SetServiceClassHandler,
  SetSitesHandler,
  SetTariffHandler,
} from './terms.commands.js';
import { TermsController } from './terms.controller.js';
import { GetTariffHandler, ListServiceClassesHandler } from './terms.queries.js';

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
  projections: [],
};

@Module({
  controllers: [MembersController, TermsController],
  providers: [
    ApiKeys,
    Directory,
    AdmitMemberHandler,
    IssueKeyHandler,
    RevokeKeyHandler,
    SetSuspensionHandler,
    SetRateLimitHandler,
    GetMemberHandler,
    ListMembersHandler,
    SetTariffHandler,
    SetServiceClassHandler,
    SetLoginUrlHandler,
    SetSitesHandler,
    GetTariffHandler,
    ListServiceClassesHandler,
  ],
  exports: [Directory],
})
export class MembersModule {}
