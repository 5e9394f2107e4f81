import type { IQueryHandler } from '@nestjs/cqrs';
import { Count, ItemQuery, Money, QueryEndpoint } from '#api/http';
import { accountStream, type Context, fail, Identity, Ledger } from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import { rightsSlice } from '#payments/charges';
import { CardIssued } from './card.js';
import { ACTIVE } from './cards.projection.js';
import { cardReply } from './cards.replies.js';
import { CardReply } from './cards.shapes.js';
import { cardNotFound, visibleCard } from './lifecycle.js';

/** A card's stream starts with its account's opening, and then its issue. */
const ISSUE_REVISION = 1;

export class CardBalanceReply extends CardReply {
  @Money('What is on it now') balance!: Decimal;
  @Count('How many rights of redelivery it holds') rights!: number;
}

export class GetCard extends ItemQuery<CardBalanceReply> {
  context!: Context;
  id!: string;
}

@QueryEndpoint(GetCard, 'GET /v1/cards/:id', {
  summary: 'Get a card and its balance',
  callers: ['home', 'operator'],
  reply: CardBalanceReply,
})
export class GetCardHandler implements IQueryHandler<GetCard> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  execute({ context, id }: GetCard): Promise<CardBalanceReply> {
    return this.ledger.read(
      accountStream(this.identity.accountOf(id) ?? fail(cardNotFound)),
      (stream) => {
        const { closed: status = ACTIVE, balance } =
          visibleCard(stream, id, context) ?? fail(cardNotFound);
        const issued = stream.at(ISSUE_REVISION);
        if (!CardIssued.is(issued)) return fail(cardNotFound);
        return {
          ...cardReply({ ...issued.data, status, issuedAt: issued.time }, context.now),
          balance: formatDecimal(balance),
          rights: stream.state(rightsSlice).held,
        };
      },
    );
  }
}
