import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiConsumes, ApiTags } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  csvFile,
  FreshnessQuery,
  ListOf,
  Nothing,
  PageQuery,
  Route,
} from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { TopUpAccount, TopUpReply, TopUpRequest } from '#payments/accounts';
import { readBatchFile } from './batch-file.js';
import { IssueCards, SetCardBlocked } from './cards.commands.js';
import { GetCard, ListCards, ListRingKeys, ListTerminals } from './cards.queries.js';
import {
  CardBalanceReply,
  CardBatchRequest,
  CardReply,
  CardRequest,
  EnrolmentReply,
  EnrolmentRequest,
  IssuedCardReply,
  RingKeyReply,
  TerminalReply,
} from './cards.shapes.js';
import { EnrolTerminal, RevokeTerminal } from './terminals.commands.js';

const BATCH_COLUMNS = [
  'id',
  'key',
  'account',
  'value',
  'currency',
  'expiresAt',
  'balanceLimit',
] as const;

@ApiTags('Issuing cards')
@Controller()
export class CardsController extends BusController {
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

  @Route('GET /v1/cards', {
    summary: "List the home's cards",
    callers: ['home'],
    reply: ListOf(CardReply),
  })
  listCards(@Caller() context: MemberContext, @Query() query: PageQuery) {
    return this.queries.execute(new ListCards(context, query));
  }

  @Route('GET /v1/cards/:id', {
    summary: 'Get a card and its balance',
    callers: ['home', 'operator'],
    reply: CardBalanceReply,
  })
  getCard(@Caller() context: Context, @Param('id') id: string, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetCard(context, id));
  }

  @Route('POST /v1/cards/:id/top-ups', {
    summary: 'Top up a card',
    callers: ['home'],
    reply: TopUpReply,
    creates: true,
  })
  async topUpCard(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: TopUpRequest,
  ) {
    const { account } = await this.queries.execute(new GetCard(context, id));
    return this.commands.execute(new TopUpAccount(context, account, request));
  }

  @Route('POST /v1/cards/:id/block', {
    summary: 'Block a card. It keeps its balance.',
    callers: ['home'],
  })
  blockCard(@Caller() context: MemberContext, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new SetCardBlocked(context, { id, blocked: true }));
  }

  @Route('DELETE /v1/cards/:id/block', { summary: 'Lift a block', callers: ['home'] })
  unblockCard(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new SetCardBlocked(context, { id, blocked: false }));
  }

  @Route('POST /v1/terminals', {
    summary: 'Enrol a terminal, which can then register the destinations of transfers',
    callers: ['home'],
    reply: EnrolmentReply,
    creates: true,
  })
  enrolTerminal(@Caller() context: MemberContext, @Body() request: EnrolmentRequest) {
    return this.commands.execute(new EnrolTerminal(context, request));
  }

  @Route('GET /v1/terminals', {
    summary: "List the home's terminals",
    callers: ['home'],
    reply: ListOf(TerminalReply),
  })
  listTerminals(@Caller() context: MemberContext, @Query() query: PageQuery) {
    return this.queries.execute(new ListTerminals(context, query));
  }

  @Route('DELETE /v1/terminals/:id', {
    summary: 'Revoke a terminal and its registrations',
    callers: ['home'],
  })
  revokeTerminal(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new RevokeTerminal(context, id));
  }

  @Route('GET /v1/ring-keys', {
    summary: 'Which keys of the ring cards and terminals still need',
    callers: ['operator'],
    reply: ListOf(RingKeyReply),
  })
  listRingKeys(@Query() query: FreshnessQuery) {
    return this.queries.execute(new ListRingKeys(query));
  }
}
