import type { Feature } from '#api/feature';
import { SessionEnds } from '#payments/charges';
import { EndSessionHandler } from './end-session.js';
import { GetSessionHandler } from './get-session.js';
import { endOfSession, expireSessions } from './lifecycle.js';
import { ListSessionsHandler } from './list-sessions.js';
import { Profiles } from './profiles.js';
import { publicEvents } from './public-events.js';
import { RenewSessionHandler } from './renew-session.js';
import { SessionEnded, SessionRenewed, sessionsSlice, SessionStarted } from './session.js';
import { sessions } from './sessions.projection.js';
import { StartSessionHandler } from './start-session.js';
import { TokenReader } from './token-reader.js';
import { Tokens } from './tokens.js';
import { ValidateTokenController, ValidateTokenHandler } from './validate-token.js';
import { Validated } from './validation.js';
import { Visitors } from './visitors.js';

export * from './late-payer.js';
export { addSession, endSession, liveSession } from './lifecycle.js';
export * from './session.js';
export { EndSession } from './end-session.js';
export { RenewSession } from './renew-session.js';
export { StartSession } from './start-session.js';
export { ValidateToken } from './validate-token.js';
export { ValidationRequest } from './sessions.shapes.js';
export { installationOf, SESSION_PREFIX } from './tokens.js';
export * from './token-reader.js';
export { invalidToken, SessionPayer } from './session-payer.js';
export { Validated } from './validation.js';
export * from './visitors.js';
export { sessions } from './sessions.projection.js';

export const sessionsFeature: Feature = {
  events: [SessionStarted, SessionRenewed, SessionEnded, Validated],
  slices: [sessionsSlice],
  projections: [sessions],
  publicEvents,
  sweeps: [
    {
      name: 'session_expiry',
      projection: sessions,
      range: { index: 'byExpiry', equal: ['live'] },
      decide: expireSessions,
    },
  ],
  providers: [
    Tokens,
    Profiles,
    TokenReader,
    Visitors,
    ValidateTokenHandler,
    { provide: SessionEnds, useValue: { of: endOfSession } },
  ],
  endpoints: {
    Sessions: [
      StartSessionHandler,
      RenewSessionHandler,
      EndSessionHandler,
      GetSessionHandler,
      ListSessionsHandler,
      ValidateTokenController,
    ],
  },
};
