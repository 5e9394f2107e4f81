import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { cards } from './cards.projection.js';
import { cardReply } from './cards.replies.js';
import { CardReply } from './cards.shapes.js';

export class ListCards extends PagedQuery<List<CardReply>> {
  context!: MemberContext;
}

@QueryEndpoint(ListCards, 'GET /v1/cards', {
  summary: "List the home's cards",
  callers: ['home'],
  reply: ListOf(CardReply),
})
export class ListCardsHandler implements IQueryHandler<ListCards> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...paging }: ListCards): Promise<List<CardReply>> {
    const page = await this.readModels.page(
      cards,
      { index: 'byHome', equal: [context.member] },
      paging,
    );
    return mapList(page, (card) => cardReply(card, context.now));
  }
}
