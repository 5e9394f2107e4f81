import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  FreshnessQuery,
  ListOf,
  Nothing,
  PageQuery,
  Route,
} from '#api/http';
import type { Context } from '#kernel/ledger';
import {
  AdmitMember,
  IssueKey,
  RevokeKey,
  SetRateLimit,
  SetSuspension,
} from './members.commands.js';
import { GetMember, ListMembers } from './members.queries.js';
import {
  AdmissionRequest,
  IssuedKeyReply,
  MemberReply,
  RateLimitRequest,
  RotationRequest,
} from './members.shapes.js';

@ApiTags('Members')
@Controller()
export class MembersController extends BusController {
  @Route('POST /v1/members', {
    summary: 'Admit a member, and issue its first key',
    callers: ['operator'],
    reply: IssuedKeyReply,
    creates: true,
  })
  admitMember(@Caller() context: Context, @Body() request: AdmissionRequest) {
    return this.commands.execute(new AdmitMember(context, request));
  }

  @Route('GET /v1/members', {
    summary: 'List the members',
    callers: ['operator'],
    reply: ListOf(MemberReply),
  })
  listMembers(@Caller() context: Context, @Query() query: PageQuery) {
    return this.queries.execute(new ListMembers(context, query));
  }

  @Route('GET /v1/members/:id', {
    summary: 'Get a member and its keys',
    callers: ['operator', 'member'],
    reply: MemberReply,
  })
  getMember(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetMember(context, id));
  }

  @Route('POST /v1/members/:id/suspension', { summary: 'Suspend a member', callers: ['operator'] })
  suspendMember(@Caller() context: Context, @Param('id') member: string, @Body() _: Nothing) {
    return this.commands.execute(new SetSuspension(context, { member, suspended: true }));
  }

  @Route('DELETE /v1/members/:id/suspension', {
    summary: 'Reinstate a member',
    callers: ['operator'],
  })
  reinstateMember(@Caller() context: Context, @Param('id') member: string) {
    return this.commands.execute(new SetSuspension(context, { member, suspended: false }));
  }

  @Route('POST /v1/members/:id/keys', {
    summary: 'Issue a further key',
    callers: ['operator'],
    reply: IssuedKeyReply,
    creates: true,
  })
  issueKey(@Caller() context: Context, @Param('id') member: string, @Body() _: Nothing) {
    return this.commands.execute(new IssueKey(context, { member }));
  }

  @Route('POST /v1/members/:id/keys/:keyId/rotation', {
    summary: 'Replace a key, at once or after a time of grace',
    callers: ['operator'],
    reply: IssuedKeyReply,
    creates: true,
  })
  rotateKey(
    @Caller() context: Context,
    @Param('id') member: string,
    @Param('keyId') keyId: string,
    @Body() { graceSeconds = 0 }: RotationRequest,
  ) {
    const replaces = { keyId, graceSeconds };
    return this.commands.execute(new IssueKey(context, { member, replaces }));
  }

  @Route('DELETE /v1/members/:id/keys/:keyId', { summary: 'Revoke a key', callers: ['operator'] })
  revokeKey(
    @Caller() context: Context,
    @Param('id') member: string,
    @Param('keyId') keyId: string,
  ) {
    return this.commands.execute(new RevokeKey(context, { member, keyId }));
  }

  @Route('PUT /v1/members/:id/rate-limit', {
    summary: "Limit a member's request rate",
    callers: ['operator'],
  })
  setRateLimit(
    @Caller() context: Context,
    @Param('id') member: string,
    @Body() { requestsPerSecond }: RateLimitRequest,
  ) {
    return this.commands.execute(new SetRateLimit(context, { member, requestsPerSecond }));
  }

  @Route('DELETE /v1/members/:id/rate-limit', {
    summary: "Lift a member's rate limit",
    callers: ['operator'],
  })
  liftRateLimit(@Caller() context: Context, @Param('id') member: string) {
    return this.commands.execute(new SetRateLimit(context, { member, requestsPerSecond: null }));
  }
}
