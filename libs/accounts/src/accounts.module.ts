import { Module } from '@nestjs/common';
import type { Feature } from '#projections';
import { OpenAccountHandler, TopUpAccountHandler } from './accounts.commands.js';
import { AccountsController } from './accounts.controller.js';
import { accounts } from './accounts.projection.js';
import { GetAccountHandler, ListAccountsHandler } from './accounts.queries.js';
import { balances, trialBalance } from './balances.projection.js';
import { GetTrialBalanceHandler, ListBalancesHandler } from './balances.queries.js';
import { Customers } from './customers.js';

/** The account's events and state belong to the kernel. This library gives them routes and reports. */
export const accountsFeature: Feature = {
  events: [],
  slices: [],
  projections: [accounts, balances, trialBalance],
};

@Module({
  controllers: [AccountsController],
  providers: [
    Customers,
    OpenAccountHandler,
    TopUpAccountHandler,
    GetAccountHandler,
    ListAccountsHandler,
    ListBalancesHandler,
    GetTrialBalanceHandler,
  ],
  exports: [Customers],
})
export class AccountsModule {}
