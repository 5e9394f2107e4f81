import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, FreshnessQuery, ListOf, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { RelayingController } from '#payments/charges';
import { EndSession, RenewSession, StartSession } from './sessions.commands.js';
import { GetSession, ListSessions } from './sessions.queries.js';
import {
  RenewalRequest,
  SessionReply,
  SessionRequest,
  SessionsQuery,
  TokenReply,
  ValidationReply,
  ValidationRequest,
} from './sessions.shapes.js';
import { ValidateToken } from './validation.commands.js';

@ApiTags('Sessions')
@Controller()
export class SessionsController extends RelayingController {
  @Route('POST /v1/sessions', {
    summary: 'Start a session for a user who has logged in',
    callers: ['home'],
    reply: TokenReply,
    creates: true,
  })
  startSession(@Caller() context: MemberContext, @Body() request: SessionRequest) {
    return this.commands.execute(new StartSession(context, request));
  }

  @Route('GET /v1/sessions', {
    summary: "List the home's sessions, oldest first",
    callers: ['home'],
    reply: ListOf(SessionReply),
  })
  listSessions(@Caller() context: MemberContext, @Query() query: SessionsQuery) {
    return this.queries.execute(new ListSessions(context, query));
  }

  @Route('GET /v1/sessions/:id', {
    summary: 'Get a session',
    callers: ['home'],
    reply: SessionReply,
  })
  getSession(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Query() query: FreshnessQuery,
  ) {
    return this.queries.execute(new GetSession(context, id, query));
  }

  @Route('POST /v1/sessions/:id/renewals', {
    summary: 'Give a live session its full length again. Its token goes on working.',
    callers: ['home'],
    reply: TokenReply,
    creates: true,
  })
  renewSession(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: RenewalRequest,
  ) {
    return this.commands.execute(new RenewSession(context, { ...request, id }));
  }

  @Route('DELETE /v1/sessions/:id', {
    summary: 'End a session, and erase its preferences and address',
    callers: ['home'],
  })
  endSession(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new EndSession(context, id));
  }

  @Route('POST /v1/validations', {
    summary: "Check a customer's token, and learn the profile, the credit and a retail price",
    callers: ['seller'],
    reply: ValidationReply,
  })
  validateToken(@Caller() context: MemberContext, @Body() request: ValidationRequest) {
    return this.relay.or('validate', context, request, () =>
      this.commands.execute(new ValidateToken(context, request)),
    );
  }
}
