import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { OpenAccount, TopUpAccount } from './accounts.commands.js';
import { GetAccount, ListAccounts } from './accounts.queries.js';
import {
  AccountBalanceReply,
  AccountReply,
  AccountRequest,
  AccountsQuery,
  BalanceReply,
  BalancesQuery,
  TopUpReply,
  TopUpRequest,
  TransferReply,
  TransferRequest,
  TrialBalanceReply,
} from './accounts.shapes.js';
import { GetTrialBalance, ListBalances } from './balances.queries.js';
import { TransferFunds } from './transfers.commands.js';

@ApiTags('Accounts')
@Controller()
export class AccountsController extends BusController {
  @Route('POST /v1/accounts', {
    summary: "Open a user's account",
    callers: ['home'],
    reply: AccountReply,
    creates: true,
  })
  openAccount(@Caller() context: MemberContext, @Body() request: AccountRequest) {
    return this.commands.execute(new OpenAccount(context, request));
  }

  @Route('GET /v1/accounts', {
    summary: "List the home's accounts, or find a user's",
    callers: ['home'],
    reply: ListOf(AccountReply),
  })
  listAccounts(@Caller() context: MemberContext, @Query() query: AccountsQuery) {
    return this.queries.execute(new ListAccounts(context, query));
  }

  @Route('GET /v1/accounts/:id', {
    summary: 'Get an account and its balance',
    callers: ['home', 'operator'],
    reply: AccountBalanceReply,
  })
  getAccount(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetAccount(context, id));
  }

  @Route('POST /v1/accounts/:id/top-ups', {
    summary: 'Record a payment from the customer to the home',
    callers: ['home'],
    reply: TopUpReply,
    creates: true,
  })
  topUp(@Caller() context: MemberContext, @Param('id') id: string, @Body() request: TopUpRequest) {
    return this.commands.execute(new TopUpAccount(context, id, request));
  }

  @Route('POST /v1/transfers', {
    summary: 'Move money to another account. One that cannot take it returns all of it.',
    callers: ['home'],
    reply: TransferReply,
    creates: true,
  })
  transfer(@Caller() context: MemberContext, @Body() request: TransferRequest) {
    return this.commands.execute(new TransferFunds(context, request));
  }

  @Route('GET /v1/balances', {
    summary: 'List the balances of books',
    callers: ['operator', 'member'],
    reply: ListOf(BalanceReply),
  })
  listBalances(@Caller() context: Context, @Query() query: BalancesQuery) {
    return this.queries.execute(new ListBalances(context, query));
  }

  @Route('GET /v1/trial-balance', {
    summary: "Total each currency's books by kind",
    callers: ['operator'],
    reply: ListOf(TrialBalanceReply),
  })
  getTrialBalance(@Query() query: PageQuery) {
    return this.queries.execute(new GetTrialBalance(query));
  }
}
