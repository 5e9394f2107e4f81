import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Caller, Choice, OPTIONAL, PositiveMoney, Route } from '#api/http';
import {
  accountStream,
  fail,
  Identity,
  Ledger,
  type MemberContext,
  withVaultEntry,
} from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { chargeNotFound, RelayingController } from '#payments/charges';
import { Vault } from '#stores/vault';
import { type Dispute, REASONS } from './dispute.js';
import { openDispute } from './refunding.js';
import { disputeReply } from './refunds.replies.js';
import { amountIn, DisputeReply, entryFor, NoteRequest } from './refunds.shapes.js';

export class DisputeRequest extends NoteRequest {
  @Choice('Why; `other` where absent', REASONS, OPTIONAL) reason?: Dispute['reason'];
  @PositiveMoney('At wholesale. Where absent, all that is left.', OPTIONAL) amount?: Decimal;
}

export class OpenDispute extends Command<DisputeReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: DisputeRequest & { charge: string },
  ) {
    super();
  }
}

@CommandHandler(OpenDispute)
export class OpenDisputeHandler implements ICommandHandler<OpenDispute> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly vault: Vault,
  ) {}

  async execute({ context, request }: OpenDispute): Promise<DisputeReply> {
    const { charge, reason = 'other' } = request;
    const account = this.identity.accountOf(charge) ?? fail(chargeNotFound);
    const complaint = {
      id: this.identity.mint('dsp', account),
      charge,
      home: context.member,
      reason,
      amount: amountIn(request),
    };
    const { data } = await withVaultEntry<Dispute>(
      this.vault,
      'note',
      entryFor(request),
      (note) =>
        this.ledger.execute({
          name: 'OpenDispute',
          stream: accountStream(account),
          context,
          request,
          decide: (stream) => openDispute(stream, { ...complaint, note }, context.now),
        }),
      ({ notes }) => notes.home,
    );
    return disputeReply(data, this.vault);
  }
}

@Controller()
export class OpenDisputeController extends RelayingController {
  @Route('POST /v1/charges/:id/disputes', {
    summary: "Dispute a customer's charge",
    callers: ['home'],
    reply: DisputeReply,
    creates: true,
  })
  openDispute(
    @Caller() context: MemberContext,
    @Param('id') charge: string,
    @Body() request: DisputeRequest,
  ) {
    return this.commands.execute(new OpenDispute(context, { ...request, charge }));
  }
}
