import { hash } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  fail,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  type Problem,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal, parseDecimal } from '#kernel/money';
import { CardKeys } from './card-keys.js';
import type { CardRequest, IssuedCardReply } from './cards.shapes.js';
import { cardNotFound, issueCard, setBlocked, visibleCard } from './lifecycle.js';

const CARDS_AT_ONCE = 100;

/** One card to issue. `where` starts a complaint about it, such as `line 7: `. */
export interface WantedCard {
  readonly terms: CardRequest;
  readonly where?: string;
}

export class IssueCards extends Command<IssuedCardReply[]> {
  constructor(
    readonly context: MemberContext,
    readonly wanted: readonly WantedCard[],
  ) {
    super();
  }
}

/**
 * Each card's stream is named by the idempotency key and the card's place in the batch, so a repeat
 * issues the cards that are missing and no others.
 */
@CommandHandler(IssueCards)
export class IssueCardsHandler implements ICommandHandler<IssueCards> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly keys: CardKeys,
  ) {}

  async execute({ context, wanted }: IssueCards): Promise<IssuedCardReply[]> {
    const cards = wanted.map(({ terms }) => normalized(terms));
    const batch = hash('sha256', JSON.stringify(cards));
    const fault = wanted.map((card) => faultOf(card, context.now)).find(Boolean);

    // The first card goes alone and answers for the batch: if it has a fault or reuses a key, none is
    // issued. A late repeat is not refused for an expiry that has passed since.
    const issued = await Promise.all(
      cards.slice(0, 1).map((terms) => this.issue(context, terms, 0, batch, fault)),
    );
    while (issued.length < cards.length) {
      const start = issued.length;
      const some = cards.slice(start, start + CARDS_AT_ONCE);
      issued.push(
        ...(await Promise.all(
          some.map((terms, index) => this.issue(context, terms, start + index, batch)),
        )),
      );
    }
    return issued;
  }

  private async issue(
    context: MemberContext,
    terms: CardRequest,
    place: number,
    batch: string,
    fault?: Problem,
  ): Promise<IssuedCardReply> {
    const account = this.identity.deriveNew('acc', context, String(place));
    const card = {
      id: this.identity.mint('crd', account),
      account,
      home: context.member,
      ...terms,
      keyId: this.keys.newestKeyId,
    };
    const issued = await this.ledger.execute({
      name: 'IssueCard',
      stream: accountStream(account),
      context,
      request: { batch },
      decide: () => fault ?? issueCard(card, this.identity.derive('cus', account)),
    });
    return {
      id: issued.data.id,
      key: this.keys.reveal('card key', issued, context.now),
      account,
      ...terms,
    };
  }
}

function normalized({ value, currency, expiresAt, balanceLimit }: CardRequest): CardRequest {
  return {
    value: normalizeDecimal(value),
    currency,
    expiresAt: expiresAt && timeOf(Date.parse(expiresAt)),
    balanceLimit: balanceLimit && normalizeDecimal(balanceLimit),
  };
}

function faultOf(
  { terms: { value, balanceLimit, expiresAt }, where = '' }: WantedCard,
  now: number,
): Problem | undefined {
  if (balanceLimit !== undefined && parseDecimal(value) > parseDecimal(balanceLimit)) {
    return invalidField('value', 'must be at most balanceLimit', where);
  }
  const passed = expiresAt !== undefined && Date.parse(expiresAt) <= now;
  return passed ? invalidField('expiresAt', 'must be in the future', where) : undefined;
}

export class SetCardBlocked extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; blocked: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetCardBlocked)
export class SetCardBlockedHandler implements ICommandHandler<SetCardBlocked> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ context, request }: SetCardBlocked): Promise<void> {
    await this.ledger.execute({
      name: 'SetCardBlocked',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(cardNotFound)),
      context,
      request,
      decide(stream) {
        const card = visibleCard(stream, request.id, context);
        return card ? setBlocked(card, request.blocked, context.now) : cardNotFound;
      },
    });
  }
}
