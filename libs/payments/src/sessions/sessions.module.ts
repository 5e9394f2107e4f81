import { Module } from '@nestjs/common';
import type { Feature } from '#kernel/projections';
import { AccountsModule, Sweeper } from '#payments/accounts';
import { ChargesModule } from '#payments/charges';
import { MembersModule } from '#payments/members';
import { expireSessions } from './lifecycle.js';
import { Profiles } from './profiles.js';
import { SessionEnded, SessionRenewed, sessionsSlice, SessionStarted } from './session.js';
import {
  EndSessionHandler,
  RenewSessionHandler,
  StartSessionHandler,
} from './sessions.commands.js';
import { SessionsController } from './sessions.controller.js';
import { sessions } from './sessions.projection.js';
import { GetSessionHandler, ListSessionsHandler } from './sessions.queries.js';
import { TokenReader } from './token-reader.js';
import { Tokens } from './tokens.js';
import { ValidateTokenHandler } from './validation.commands.js';
import { Validated } from './validation.js';
import { Visitors } from './visitors.js';

export const sessionsFeature: Feature = {
  events: [SessionStarted, SessionRenewed, SessionEnded, Validated],
  slices: [sessionsSlice],
  projections: [sessions],
};

@Module({
  imports: [MembersModule, AccountsModule, ChargesModule],
  controllers: [SessionsController],
  providers: [
    Tokens,
    Profiles,
    TokenReader,
    Visitors,
    StartSessionHandler,
    RenewSessionHandler,
    EndSessionHandler,
    ValidateTokenHandler,
    GetSessionHandler,
    ListSessionsHandler,
  ],
  exports: [TokenReader, Visitors],
})
export class SessionsModule {
  constructor(sweeper: Sweeper) {
    sweeper.watch(
      'session_expiry',
      sessions,
      { index: 'byExpiry', equal: ['live'] },
      expireSessions,
    );
  }
}
