import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  type Context,
  fail,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  withVaultEntry,
} from '#kernel/ledger';
import { type Amount, type Decimal, parseDecimal } from '#kernel/money';
import { chargeNotFound, Refunded } from '#payments/charges';
import { Vault } from '#stores/vault';
import type { Dispute } from './dispute.js';
import { Follower } from './refund-forwarder.js';
import {
  disputeNotFound,
  type Move,
  moveDispute,
  noteIn,
  openDispute,
  refundCharge,
} from './refunding.js';
import { disputeReply, refundReply } from './refunds.replies.js';
import type {
  DisputeReply,
  DisputeRequest,
  NoteRequest,
  RefundReply,
  RefundRequest,
} from './refunds.shapes.js';

const amountIn = ({ amount }: { amount?: Decimal }): Amount | undefined =>
  amount === undefined ? undefined : parseDecimal(amount);
const entryFor = ({ note }: NoteRequest) => (note === undefined ? undefined : { note });

export class RefundCharge extends Command<RefundReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: RefundRequest & { charge: string },
  ) {
    super();
  }
}

@CommandHandler(RefundCharge)
export class RefundChargeHandler implements ICommandHandler<RefundCharge> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly follower: Follower,
  ) {}

  async execute({ context, request }: RefundCharge): Promise<RefundReply> {
    const account = this.identity.accountOf(request.charge) ?? fail(chargeNotFound);
    const wanted = {
      id: this.identity.mint('rfd', account),
      charge: request.charge,
      seller: context.member,
      amount: amountIn(request),
    };
    const refunded = await this.ledger.execute({
      name: 'RefundCharge',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) => refundCharge(stream, wanted),
    });
    await this.follower.follow(refunded);
    return refundReply(refunded.data, refunded.time);
  }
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
    private readonly follower: Follower,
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
    if (Refunded.is(before)) await this.follower.follow(before);
    return disputeReply(data, this.vault);
  }
}
