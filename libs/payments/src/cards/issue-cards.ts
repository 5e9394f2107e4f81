import { hash } from 'node:crypto';
import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiConsumes } from '@nestjs/swagger';
import { BusController, Caller, Count, csvFile, OPTIONAL, Route, Text } from '#api/http';
import {
  accountStream,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  type Problem,
  timeOf,
} from '#kernel/ledger';
import { normalizeDecimal, parseDecimal } from '#kernel/money';
import { readBatchFile } from './batch-file.js';
import { CardKeys } from './card-keys.js';
import { CardRequest, MAX_BATCH, type WantedCard } from './cards.shapes.js';
import { issueCard } from './lifecycle.js';

const CARDS_AT_ONCE = 100;

const BATCH_COLUMNS = [
  'id',
  'key',
  'account',
  'value',
  'currency',
  'expiresAt',
  'balanceLimit',
] as const;

export class CardBatchRequest extends CardRequest {
  @Count('How many such cards', { min: 1, max: MAX_BATCH }) count!: number;
}

export class IssuedCardReply extends CardRequest {
  @Text('The card') id!: string;
  @Text('Its secret, in hex. A repeat shows it for 24 hours only.', OPTIONAL) key?: string;
  @Text('Its account') account!: string;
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

@Controller()
export class IssueCardsController extends BusController {
  @Route('POST /v1/cards', {
    summary: 'Issue a card',
    callers: ['home'],
    reply: IssuedCardReply,
    creates: true,
  })
  async issueCard(@Caller() context: MemberContext, @Body() terms: CardRequest) {
    return (await this.commands.execute(new IssueCards(context, [{ terms }])))[0];
  }

  @Route('POST /v1/card-batches', {
    summary: 'Issue many cards, alike or from a CSV file with a row for each, and get them as CSV',
    callers: ['home'],
    takesCsv: true,
    reply: 'text/csv',
    creates: true,
  })
  @ApiConsumes('application/json', 'text/csv')
  async issueCardBatch(@Caller() context: MemberContext, @Body() body: CardBatchRequest) {
    const wanted = Buffer.isBuffer(body)
      ? await readBatchFile(body)
      : Array.from({ length: body.count }, () => ({ terms: body }));
    return csvFile(
      'cards.csv',
      BATCH_COLUMNS,
      await this.commands.execute(new IssueCards(context, wanted)),
    );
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
