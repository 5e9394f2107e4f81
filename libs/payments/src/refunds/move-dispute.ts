import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Caller, Choice, Nothing, OPTIONAL, PositiveMoney, Route } from '#api/http';
import {
  accountStream,
  type Context,
  fail,
  Identity,
  invalidField,
  Ledger,
  withVaultEntry,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { Refunded, RelayingController } from '#payments/charges';
import { Vault } from '#stores/vault';
import type { Dispute } from './dispute.js';
import { RefundForwarder } from './refund-forwarder.js';
import { disputeNotFound, type Move, moveDispute, noteIn } from './refunding.js';
import { disputeReply } from './refunds.replies.js';
import { amountIn, DisputeReply, entryFor, NoteRequest, RefundRequest } from './refunds.shapes.js';

export class DecisionRequest extends NoteRequest {
  @Choice('`upheld` refunds', ['upheld', 'rejected']) outcome!: 'upheld' | 'rejected';
  @PositiveMoney('To uphold only a part, at wholesale', OPTIONAL) amount?: Decimal;
}

export class MoveDispute extends Command<DisputeReply> {
  constructor(
    readonly context: Context,
    readonly request: NoteRequest & RefundRequest & Pick<Move, 'id' | 'status'>,
  ) {
    super();
  }
}

@CommandHandler(MoveDispute)
export class MoveDisputeHandler implements ICommandHandler<MoveDispute> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly vault: Vault,
    private readonly forwarder: RefundForwarder,
  ) {}

  async execute({ context, request }: MoveDispute): Promise<DisputeReply> {
    const { id, status } = request;
    if (status === 'rejected' && request.amount !== undefined)
      fail(invalidField('amount', 'is only for a dispute that is upheld'));
    const account = this.identity.accountOf(id) ?? fail(disputeNotFound);
    const move = {
      id,
      status,
      member: context.member,
      refund: this.identity.mint('rfd', account),
      amount: amountIn(request),
    };
    const { data, stream, revision } = await withVaultEntry<Dispute>(
      this.vault,
      'note',
      entryFor(request),
      (note) =>
        this.ledger.execute({
          name: 'MoveDispute',
          stream: accountStream(account),
          context,
          request,
          decide: (stream) => moveDispute(stream, { ...move, note }),
        }),
      (dispute) => noteIn(dispute, status),
    );
    const before = await this.ledger.read(stream, (view) => view.at(revision - 1));
    if (Refunded.is(before)) await this.forwarder.handle(before);
    return disputeReply(data, this.vault);
  }
}

@Controller()
export class MoveDisputeController extends RelayingController {
  @Route('POST /v1/disputes/:id/acceptance', {
    summary: 'Accept a dispute, and refund it',
    callers: ['seller'],
    reply: DisputeReply,
  })
  acceptDispute(@Caller() context: Context, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'accepted' }));
  }

  @Route('POST /v1/disputes/:id/contest', {
    summary: 'Contest a dispute, for the operator to decide',
    callers: ['seller'],
    reply: DisputeReply,
  })
  contestDispute(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() { note }: NoteRequest,
  ) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'contested', note }));
  }

  @Route('POST /v1/disputes/:id/withdrawal', {
    summary: 'Withdraw a dispute',
    callers: ['home'],
    reply: DisputeReply,
  })
  withdrawDispute(@Caller() context: Context, @Param('id') id: string, @Body() _: Nothing) {
    return this.commands.execute(new MoveDispute(context, { id, status: 'withdrawn' }));
  }

  @Route('POST /v1/disputes/:id/decision', {
    summary: 'Decide a dispute, for good',
    callers: ['operator'],
    reply: DisputeReply,
  })
  decideDispute(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() { outcome, ...terms }: DecisionRequest,
  ) {
    return this.commands.execute(new MoveDispute(context, { ...terms, id, status: outcome }));
  }
}
