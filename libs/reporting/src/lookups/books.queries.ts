import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, customerBook, memberInView } from '#kernel/ledger';
import { ZERO } from '#kernel/money';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { balanceId, type BalanceReply, balances } from '#payments/accounts';
import { cardReply, cards } from '#payments/cards';
import type { BooksQuery, CardAndBalanceReply, CardBalancesQuery } from './lookups.shapes.js';

export class ListBooks extends Query<List<BalanceReply>> {
  constructor(
    readonly context: Context,
    readonly query: BooksQuery,
  ) {
    super();
  }
}

@QueryHandler(ListBooks)
export class ListBooksHandler implements IQueryHandler<ListBooks> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, query }: ListBooks): Promise<List<BalanceReply>> {
    const member = memberInView(context, query.member);
    // A book's name starts with its owner and a colon, and `;` is the character after that.
    const named = { above: `${query.owner}:`, upTo: `${query.owner};` };
    const walk = member === undefined ? named : { index: 'byMember', equal: [member], ...named };
    const page = await this.readModels.page(balances, walk, query);
    return mapList(page, ({ book, currency, debits, credits, balance }) => ({
      book,
      currency,
      debits,
      credits,
      balance,
    }));
  }
}

export class ListCardBalances extends Query<List<CardAndBalanceReply>> {
  constructor(
    readonly context: Context,
    readonly query: CardBalancesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListCardBalances)
export class ListCardBalancesHandler implements IQueryHandler<ListCardBalances> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, query }: ListCardBalances): Promise<List<CardAndBalanceReply>> {
    const only = memberInView(context, query.member);
    const walk = only === undefined ? {} : { index: 'byHome', equal: [only] };
    const page = await this.readModels.page(cards, walk, query);
    const idOf = ({ home, account, currency }: Record<'home' | 'account' | 'currency', string>) =>
      balanceId(customerBook(home, account), currency);
    const books = await this.readModels.getMany(balances, page.items.map(idOf), query);
    return mapList(page, (card) => ({
      ...cardReply(card, context.now),
      home: card.home,
      balance: books.get(idOf(card))?.balance ?? ZERO,
    }));
  }
}
