export { EndSession, RenewSession, StartSession } from './sessions.commands.js';
export * from './sessions.module.js';
export { ValidateToken } from './validation.commands.js';
