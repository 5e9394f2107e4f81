import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, Money, Name, OPTIONAL, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, customerBook, memberInView } from '#kernel/ledger';
import { type Decimal, ZERO } from '#kernel/money';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { balanceId, balances } from '#payments/accounts';
import { cards } from './cards.projection.js';
import { cardReply } from './cards.replies.js';
import { CardReply } from './cards.shapes.js';

export class CardAndBalanceReply extends CardReply {
  @Name('Its issuer') home!: string;
  @Money('What is on it') balance!: Decimal;
}

export class ListCardBalances extends PagedQuery<List<CardAndBalanceReply>> {
  context!: Context;
  @Name("Only this home's", OPTIONAL) member?: string;
}

@QueryEndpoint(ListCardBalances, 'GET /v1/card-balances', {
  summary: "A home's cards, or for the operator all, each with its balance",
  callers: ['operator', 'home'],
  reply: ListOf(CardAndBalanceReply),
})
export class ListCardBalancesHandler implements IQueryHandler<ListCardBalances> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...query }: ListCardBalances): Promise<List<CardAndBalanceReply>> {
    const only = memberInView(context, query.member);
    const range = only === undefined ? {} : { index: 'byHome', equal: [only] };
    const page = await this.readModels.page(cards, range, query);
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
