import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, Nothing, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { AcceptLicense } from './fee.commands.js';
import { SetGroups } from './groups.commands.js';
import { GetGroups } from './groups.queries.js';
import { GroupsBody } from './groups.shapes.js';
import {
  AuthorizeVendor,
  IssueLicense,
  RevokeLicense,
  WithdrawAuthorization,
} from './licenses.commands.js';
import { GetLicense, ListLicenses } from './licenses.queries.js';
import {
  AuthorizationReply,
  AuthorizationRequest,
  LicenseReply,
  LicenseRequest,
  LicensesQuery,
  LicenseUseReply,
} from './licenses.shapes.js';

@ApiTags('Licensing: licenses')
@Controller()
export class LicensesController extends BusController {
  @Route('POST /v1/licenses', {
    summary: 'Issue a license',
    callers: ['seller'],
    reply: LicenseReply,
    creates: true,
  })
  issueLicense(@Caller() context: MemberContext, @Body() request: LicenseRequest) {
    return this.commands.execute(new IssueLicense(context, request));
  }

  @Route('GET /v1/licenses', {
    summary: 'List licenses, with their seats in use',
    callers: ['member', 'operator'],
    reply: ListOf(LicenseUseReply),
  })
  listLicenses(@Caller() context: Context, @Query() query: LicensesQuery) {
    return this.queries.execute(new ListLicenses(context, query));
  }

  @Route('GET /v1/licenses/:id', {
    summary: 'Get a license',
    callers: ['member', 'operator'],
    reply: LicenseUseReply,
  })
  getLicense(@Caller() context: Context, @Param('id') id: string, @Query() query: FreshnessQuery) {
    return this.queries.execute(new GetLicense(context, id, query));
  }

  @Route('POST /v1/licenses/:id/acceptance', {
    summary: "Pay an offered license's fee, and start it",
    callers: ['member'],
    reply: LicenseReply,
  })
  acceptLicense(@Caller() context: MemberContext, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new AcceptLicense(context, id));
  }

  @Route('DELETE /v1/licenses/:id', { summary: 'Revoke a license', callers: ['seller'] })
  revokeLicense(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new RevokeLicense(context, id));
  }

  @Route('POST /v1/license-authorizations', {
    summary: 'Let a vendor issue one license',
    callers: ['seller'],
    reply: AuthorizationReply,
    creates: true,
  })
  authorizeVendor(@Caller() context: MemberContext, @Body() request: AuthorizationRequest) {
    return this.commands.execute(new AuthorizeVendor(context, request));
  }

  @Route('DELETE /v1/license-authorizations/:id', {
    summary: 'Withdraw an authorization that is not yet used',
    callers: ['seller'],
  })
  withdrawAuthorization(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new WithdrawAuthorization(context, id));
  }

  @Route('PUT /v1/accounts/:id/groups', {
    summary: 'Say in which groups an account is',
    callers: ['home'],
    reply: GroupsBody,
  })
  setGroups(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: GroupsBody,
  ) {
    return this.commands.execute(new SetGroups(context, id, request));
  }

  @Route('GET /v1/accounts/:id/groups', {
    summary: "Get an account's groups",
    callers: ['home', 'operator'],
    reply: GroupsBody,
  })
  getGroups(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetGroups(context, id));
  }
}
