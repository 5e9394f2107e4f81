import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, Name, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, memberInView } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { BalanceReply } from './accounts.shapes.js';
import { balances } from './balances.projection.js';

const OWNERS = ['member', 'customer', 'resource', 'operator', 'transit'] as const;

export class ListBooks extends PagedQuery<List<BalanceReply>> {
  context!: Context;
  @Choice('Whose kind of book', OWNERS) owner!: (typeof OWNERS)[number];
  @Name("Only this member's, its customers' or its resources'", OPTIONAL) member?: string;
}

@QueryEndpoint(ListBooks, 'GET /v1/books', {
  summary: 'The balances of one kind of book',
  callers: ['operator', 'member'],
  reply: ListOf(BalanceReply),
})
export class ListBooksHandler implements IQueryHandler<ListBooks> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...query }: ListBooks): Promise<List<BalanceReply>> {
    const member = memberInView(context, query.member);
    // A book's name starts with its owner and a colon, and `;` is the character after that.
    const named = { above: `${query.owner}:`, upTo: `${query.owner};` };
    const range = member === undefined ? named : { index: 'byMember', equal: [member], ...named };
    const page = await this.readModels.page(balances, range, query);
    return mapList(page, ({ book, currency, debits, credits, balance }) => ({
      book,
      currency,
      debits,
      credits,
      balance,
    }));
  }
}
