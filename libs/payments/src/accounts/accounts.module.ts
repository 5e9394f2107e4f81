import { Module } from '@nestjs/common';
import { AccountOpened } from '#kernel/ledger';
import type { Feature } from '#kernel/projections';
import { MembersModule } from '#payments/members';
import { OpenAccountHandler, TopUpAccountHandler } from './accounts.commands.js';
import { AccountsController } from './accounts.controller.js';
import { accounts } from './accounts.projection.js';
import { GetAccountHandler, ListAccountsHandler } from './accounts.queries.js';
import { balances, trialBalance } from './balances.projection.js';
import { GetTrialBalanceHandler, ListBalancesHandler } from './balances.queries.js';
import { Currencies } from './currencies.js';
import { Customers, userEntry } from './customers.js';
import { holds } from './holds.projection.js';
import { Sweeper } from './sweeper.js';
import { TransferFinisher } from './transfer-workflow.js';
import { TransferFundsHandler } from './transfers.commands.js';

/** The account's events and state belong to the kernel. This library gives them routes and reports. */
export const accountsFeature: Feature = {
  events: [],
  slices: [],
  projections: [accounts, balances, trialBalance, holds],
  vaultReferences: (event) =>
    AccountOpened.is(event) && !event.data.internal
      ? [{ id: event.stream, entry: userEntry(event.data.customer) }]
      : [],
};

@Module({
  imports: [MembersModule],
  controllers: [AccountsController],
  providers: [
    Currencies,
    Customers,
    Sweeper,
    OpenAccountHandler,
    TopUpAccountHandler,
    TransferFundsHandler,
    TransferFinisher,
    GetAccountHandler,
    ListAccountsHandler,
    ListBalancesHandler,
    GetTrialBalanceHandler,
  ],
  exports: [Currencies, Customers, Sweeper],
})
export class AccountsModule {
  constructor(sweeper: Sweeper) {
    // Looking at an account is enough: the kernel records the holds that are due.
    sweeper.watch('hold_expiry', holds, { index: 'byExpiry', equal: ['open'] });
  }
}
