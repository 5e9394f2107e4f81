import type { Feature } from '#api/feature';
import { AccountOpened } from '#kernel/ledger';
import { accounts } from './accounts.projection.js';
import { balances, trialBalance } from './balances.projection.js';
import { Currencies } from './currencies.js';
import { Customers, userEntry } from './customers.js';
import { GetAccountHandler } from './get-account.js';
import { GetTrialBalanceHandler } from './get-trial-balance.js';
import { holds } from './holds.projection.js';
import { ListAccountsHandler } from './list-accounts.js';
import { ListBalancesHandler } from './list-balances.js';
import { ListBooksHandler } from './list-books.js';
import { OpenAccountHandler } from './open-account.js';
import { publicEvents } from './public-events.js';
import { TopUpAccountHandler } from './top-up-account.js';
import { TransferFundsHandler } from './transfer-funds.js';
import { TransferWorkflow } from './transfer-workflow.js';

export { TopUpAccount } from './top-up-account.js';
export { BalanceReply, TopUpReply, TopUpRequest } from './accounts.shapes.js';
export * from './customers.js';
export { balanceId, balances, trialBalance } from './balances.projection.js';
export * from './currencies.js';
export { accounts } from './accounts.projection.js';

/** The account's events and state belong to the kernel. This library gives them routes and reports. */
export const accountsFeature: Feature = {
  projections: [accounts, balances, trialBalance, holds],
  vaultReferences: (event) =>
    AccountOpened.is(event) && !event.data.internal
      ? [{ id: event.stream, entry: userEntry(event.data.customer) }]
      : [],
  publicEvents,
  workflows: [TransferWorkflow],
  sweeps: [
    { name: 'hold_expiry', projection: holds, range: { index: 'byExpiry', equal: ['open'] } },
  ],
  providers: [Currencies, Customers],
  endpoints: {
    Accounts: [
      OpenAccountHandler,
      TopUpAccountHandler,
      GetAccountHandler,
      ListAccountsHandler,
      ListBalancesHandler,
      GetTrialBalanceHandler,
      TransferFundsHandler,
    ],
    Lookups: [ListBooksHandler],
  },
};
