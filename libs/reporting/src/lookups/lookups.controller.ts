import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { BalanceReply } from '#payments/accounts';
import { TariffReply } from '#payments/members';
import { ListBooks, ListCardBalances } from './books.queries.js';
import {
  BooksQuery,
  CallerReply,
  CardAndBalanceReply,
  CardBalancesQuery,
  HeldRightReply,
  HeldRightsQuery,
  TokenSummaryReply,
} from './lookups.shapes.js';
import { GetCaller, ListTariffs, ListTokens } from './network.queries.js';
import { ListHeldRights } from './rights.queries.js';

@ApiTags('Lookups')
@Controller()
export class LookupsController extends BusController {
  @Route('GET /v1/caller', {
    summary: 'Whose key this is',
    callers: ['operator', 'member'],
    reply: CallerReply,
  })
  getCaller(@Caller() context: Context, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetCaller(context));
  }

  @Route('GET /v1/tariffs', {
    summary: 'The tariff of every currency',
    callers: ['operator', 'member'],
    reply: ListOf(TariffReply),
  })
  listTariffs(@Query() query: PageQuery) {
    return this.queries.execute(new ListTariffs(query));
  }

  @Route('GET /v1/currencies', {
    summary: "A vendor's tokens, or for the operator all, and how many are in use",
    callers: ['operator', 'seller'],
    reply: ListOf(TokenSummaryReply),
  })
  listTokens(@Caller() context: Context, @Query() query: PageQuery) {
    return this.queries.execute(new ListTokens(context, query));
  }

  @Route('GET /v1/books', {
    summary: 'The balances of one kind of book',
    callers: ['operator', 'member'],
    reply: ListOf(BalanceReply),
  })
  listBooks(@Caller() context: Context, @Query() query: BooksQuery) {
    return this.queries.execute(new ListBooks(context, query));
  }

  @Route('GET /v1/card-balances', {
    summary: "A home's cards, or for the operator all, each with its balance",
    callers: ['operator', 'home'],
    reply: ListOf(CardAndBalanceReply),
  })
  listCardBalances(@Caller() context: Context, @Query() query: CardBalancesQuery) {
    return this.queries.execute(new ListCardBalances(context, query));
  }

  @Route('GET /v1/redelivery-rights', {
    summary: 'The rights that an account holds, or that stand against a seller, oldest first',
    callers: ['operator', 'member'],
    reply: ListOf(HeldRightReply),
  })
  listHeldRights(@Caller() context: Context, @Query() query: HeldRightsQuery) {
    return this.queries.execute(new ListHeldRights(context, query));
  }
}
