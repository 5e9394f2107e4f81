export { TopUpAccount } from './accounts.commands.js';
export * from './accounts.module.js';
export { BalanceReply, TopUpReply, TopUpRequest } from './accounts.shapes.js';
export * from './customers.js';
export * from './sweeper.js';
export { balanceId, balances, trialBalance } from './balances.projection.js';
export * from './currencies.js';
export { accounts } from './accounts.projection.js';
