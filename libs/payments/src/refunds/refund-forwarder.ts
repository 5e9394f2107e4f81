import { Injectable } from '@nestjs/common';
import {
  type Account,
  accountSlice,
  accountStream,
  available,
  Clock,
  type Context,
  isProblem,
  Ledger,
  type LedgerEvent,
  type NewEvent,
  sending,
  sentTransfer,
  type StreamView,
  systemContext,
  Transfers,
  transfersSlice,
} from '#kernel/ledger';
import { parseDecimal, ZERO } from '#kernel/money';
import type { Workflow } from '#kernel/projections';
import { expireCard } from '#payments/cards';
import { type Refund, Refunded, RightEnded, rightSentTo, rightTo } from '#payments/charges';
import { type RefundCargo, successorOf } from './successor.js';

/** Cards through which one balance or right may have passed. */
const MAX_HOPS = 1000;
const MAX_TRIES = 5;

/**
 * A refund is recorded where the charge was, but a card's balance and rights can have moved on. This
 * goes after them, for the request and again in case that died. Every step is safe to repeat.
 */
@Injectable()
export class RefundForwarder implements Workflow {
  readonly name = 'refund_following';
  readonly on = [Refunded];
  readonly concurrency = 50;

  constructor(
    private readonly ledger: Ledger,
    private readonly transfers: Transfers,
    private readonly clock: Clock,
  ) {}

  async handle({ data: refund, correlationId }: LedgerEvent<Refund>): Promise<void> {
    const context = systemContext(this.clock.now(), correlationId);
    if (refund.left === ZERO) await this.endRight(refund, context);
    if (refund.follows) await this.passOn(refund, context);
    await this.ledger.ensure(accountStream(refund.account), context, (stream) =>
      expireCard(stream, context.now),
    );
  }

  private async endRight({ charge, account: payer }: Refund, context: Context): Promise<void> {
    let account: string | undefined = payer;
    for (let hops = 0; account !== undefined; hops++) {
      if (hops > MAX_HOPS) throw new Error(`The right to ${charge} keeps moving`);
      const name = accountStream(account);
      // A transfer under way could still bring the right back, so only a finished one shows the way.
      await this.transfers.finishOpen(account, context);
      await this.ledger.ensure(name, context, (stream) =>
        rightTo(stream, charge) ? [RightEnded({ charge })] : [],
      );
      const here: string = account;
      account = await this.ledger.read(name, (stream) => {
        const next = rightSentTo(stream, charge);
        return rightTo(stream, charge) ||
          (next !== undefined && stream.state(transfersSlice).size > 0)
          ? here
          : next;
      });
    }
  }

  /** If the successor card rejects the transfer, the refund stays on the original card. */
  private async passOn(refund: Refund, context: Context): Promise<void> {
    const name = accountStream(refund.account);
    for (let tries = 1, refusedBy = refund.account; tries <= MAX_TRIES; tries++) {
      const id = `${refund.id}.${tries}`;
      const to = await this.lastSuccessorOf(refund.account);
      if (to !== refusedBy && to !== refund.account)
        await this.ledger.ensure(name, context, (stream) => send(stream, refund, id, to));
      const sent = await this.ledger.read(name, (stream) => sentTransfer(stream, id));
      if (!sent || !isProblem(await this.transfers.finish(sent, context))) return;
      refusedBy = sent.to;
    }
  }

  private async lastSuccessorOf(account: string): Promise<string> {
    const line = [account];
    for (let last = account; ; line.push(last)) {
      const next = await this.ledger.read(accountStream(last), successorOf);
      if (next === undefined || line.includes(next) || line.length > MAX_HOPS) return last;
      last = next;
    }
  }
}

function send(stream: StreamView, refund: Refund, id: string, to: string): NewEvent[] {
  const card = stream.state(accountSlice) as Account;
  // A card that is not retired may have spent some of it already.
  const [retail, there] = [parseDecimal(refund.retail), available(card)];
  const amount = retail < there ? retail : there;
  const cargo: RefundCargo = { refund: refund.id };
  return amount <= 0n || sentTransfer(stream, id) ? [] : [sending(card, { id, to, amount, cargo })];
}
