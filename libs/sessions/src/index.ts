export { addSession, endSession, liveSession } from './lifecycle.js';
export * from './session.js';
export { EndSession, RenewSession, StartSession } from './sessions.commands.js';
export * from './sessions.module.js';
export { ValidateToken } from './validation.commands.js';
export { SESSION_PREFIX } from './tokens.js';
export * from './token-reader.js';
export { invalidToken, SessionPayer } from './validation.js';
export * from './visitors.js';
