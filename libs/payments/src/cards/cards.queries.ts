import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  EXPIRED,
  fail,
  Identity,
  type Instant,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import {
  type Freshness,
  type List,
  mapList,
  type Paging,
  type Queried,
  ReadModels,
} from '#kernel/projections';
import { rightsSlice } from '#payments/charges';
import { KeyRing } from '#stores/keys';
import { BLOCKED, CardIssued, RETIRED } from './card.js';
import { ACTIVE, type CardDocument, cards, terminals } from './cards.projection.js';
import type { CardBalanceReply, CardReply, RingKeyReply, TerminalReply } from './cards.shapes.js';
import { cardNotFound, visibleCard } from './lifecycle.js';

/** A card's stream starts with its account's opening, and then its issue. */
const ISSUE_REVISION = 1;

export class GetCard extends Query<CardBalanceReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetCard)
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

export class ListCards extends Query<List<CardReply>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListCards)
export class ListCardsHandler implements IQueryHandler<ListCards> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, paging }: ListCards): Promise<List<CardReply>> {
    const page = await this.readModels.page(
      cards,
      { index: 'byHome', equal: [context.member] },
      paging,
    );
    return mapList(page, (card) => cardReply(card, context.now));
  }
}

export function cardReply(card: Omit<CardDocument, 'dueAt' | 'sequence'>, now: Instant): CardReply {
  const { id, account, value, currency, expiresAt, balanceLimit, issuedAt } = card;
  const lapsed = card.status !== RETIRED && expiresAt !== undefined && expiresAt <= timeOf(now);
  return {
    id,
    account,
    status: lapsed ? EXPIRED : card.status,
    value,
    currency,
    expiresAt,
    balanceLimit,
    issuedAt,
  };
}

export class ListTerminals extends Query<List<TerminalReply>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListTerminals)
export class ListTerminalsHandler implements IQueryHandler<ListTerminals> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, paging }: ListTerminals): Promise<List<TerminalReply>> {
    const page = await this.readModels.page(
      terminals,
      { index: 'byHome', equal: [context.member] },
      paging,
    );
    return mapList(page, ({ id, name, status, enrolledAt }) => ({ id, name, status, enrolledAt }));
  }
}

/** Cards outlive any rotation schedule, so the operator must be able to see which keys they still need. */
export class ListRingKeys extends Query<List<RingKeyReply>> {
  constructor(readonly freshness: Freshness) {
    super();
  }
}

@QueryHandler(ListRingKeys)
export class ListRingKeysHandler implements IQueryHandler<ListRingKeys> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly identity: Identity,
    private readonly ring: KeyRing,
  ) {}

  async execute({ freshness: { stale } }: ListRingKeys): Promise<List<RingKeyReply>> {
    const some = async <Fields>(
      projection: Queried<Fields>,
      ...equal: string[]
    ): Promise<boolean> =>
      (await this.readModels.page(projection, { index: 'byKey', equal }, { limit: 1, stale })).items
        .length > 0;
    const items: RingKeyReply[] = [];
    for (const keyId of this.identity.ringKeyIds) {
      items.push({
        keyId,
        place: this.ring.keys.findIndex(({ id }) => id === keyId) + 1 || undefined,
        neededByCards: (await some(cards, keyId, ACTIVE)) || (await some(cards, keyId, BLOCKED)),
        neededByTerminals: await some(terminals, keyId, ACTIVE),
      });
    }
    return { items };
  }
}
