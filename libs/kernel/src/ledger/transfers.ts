import { accountStream } from './account.js';
import { type Context, finishing, type Instant } from './context.js';
import type { NewEvent } from './event.js';
import type { Ledger, Step } from './ledger.js';
import type { Problem } from './problem.js';
import type { StreamView } from './slice.js';
import {
  hear,
  type Receipt,
  receive,
  REJECTIONS,
  type Sending,
  sentTransfer,
  TransferReceived,
  transfersSlice,
} from './transfer.js';

/** What a feature adds to the source's stream, in the same append, when a transfer has finished. */
export type FollowUp = (
  stream: StreamView,
  finished: { readonly sent: Sending; readonly received: boolean },
  now: Instant,
) => readonly NewEvent[];

/** Takes transfers from sent to finished. Any number of callers may do so for one transfer at once. */
export class Transfers {
  constructor(
    private readonly ledger: Ledger,
    private readonly followUps: readonly FollowUp[],
  ) {}

  /** Finishes a transfer and those that continue it. Gives its receipt, or why it was returned. */
  async finish(sent: Sending, context: Context): Promise<Receipt | Problem> {
    const outcome = await this.deliver(sent, context);
    await this.finishOpen(sent.from, context, sent.id);
    return outcome;
  }

  /** Finishes what an account has sent: all of it, or the parts of one transfer. */
  async finishOpen(account: string, context: Context, only?: string): Promise<void> {
    // Each round closes a transfer, and one is continued only as far as the stream reached when it began.
    for (let parts = await this.open(account, only); parts.length > 0;) {
      for (const part of parts) await this.deliver(part, context);
      parts = only === undefined ? [] : await this.open(account, only);
    }
  }

  private open(account: string, only: string | undefined): Promise<Sending[]> {
    return this.ledger.read(accountStream(account), (stream) =>
      [...stream.state(transfersSlice)]
        .filter(([, whole]) => only === undefined || whole === only)
        .flatMap(([id]) => sentTransfer(stream, id) ?? []),
    );
  }

  private async deliver(sent: Sending, request: Context): Promise<Receipt | Problem> {
    // The transfer's own id makes these steps safe to repeat, so they take no idempotency key.
    const context = finishing(request);
    const { now } = context;
    const outcome = await this.ledger.execute({
      name: 'ReceiveTransfer',
      stream: accountStream(sent.to),
      context,
      request: { id: sent.id },
      decide: (stream) => receive(stream, sent, now),
    });
    const finished = { sent, received: TransferReceived.is(outcome) };
    await this.ledger.ensure(
      accountStream(sent.from),
      context,
      (stream) => hear(stream, sent, outcome),
      ...this.followUps.map(
        (followUp): Step =>
          (stream, added) =>
            added.length > 0 ? followUp(stream, finished, now) : [],
      ),
    );
    return 'reason' in outcome.data ? REJECTIONS[outcome.data.reason] : outcome.data;
  }
}
