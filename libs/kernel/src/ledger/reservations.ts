import { accountStream } from './account.js';
import { type Context, finishing } from './context.js';
import type { NewEvent } from './event.js';
import { Ledger, type Step } from './ledger.js';
import type { StreamView } from './slice.js';

/** How one kind of thing is reserved in a stream of its own, for a request that an account's stream decides. */
export interface ReservationRules<Reservation> {
  streamOf(reservation: Reservation): string;
  isHeld(stream: StreamView, reservation: Reservation): boolean;
  /** The key under which the account records the request's outcome. */
  outcomeKey(reservation: Reservation): string;
  /** The outcome that says that the request will never succeed. */
  abandoned(reservation: Reservation): NewEvent;
  /** Whether the account's outcome makes use of the reservation. */
  isUsed(account: StreamView, reservation: Reservation): boolean;
  /** What its own stream then records, if anything. */
  ending(reservation: Reservation, used: boolean): Step | undefined;
}

/**
 * Stock or a seat, and the balance that pays for it, are rules of two streams. The thing is reserved first,
 * and given back only once the account has recorded an outcome without it. So no crash or delay can
 * hand it out twice: time only prompts that record.
 */
export class Reservations<Reservation extends { readonly account: string }> {
  constructor(
    protected readonly ledger: Ledger,
    private readonly rules: ReservationRules<Reservation>,
  ) {}

  /** Says whether it is held now, by this step or by an earlier try of the request. */
  async take(reservation: Reservation, context: Context, step: Step): Promise<boolean> {
    const name = this.rules.streamOf(reservation);
    const added = await this.ledger.ensure(name, context, step);
    return (
      added.length > 0 || this.ledger.read(name, (stream) => this.rules.isHeld(stream, reservation))
    );
  }

  /** Ends one request's reservations by its outcome. A request that has none yet is abandoned. */
  async settle(made: readonly Reservation[], request: Context): Promise<void> {
    const { ledger, rules } = this;
    const [first] = made;
    if (!first) return;
    const [account, context] = [accountStream(first.account), finishing(request)];
    await ledger.ensure(account, context, (stream) =>
      stream.recall(rules.outcomeKey(first)) ? [] : [rules.abandoned(first)],
    );
    const used = await ledger.read(account, (stream) =>
      made.map((each) => rules.isUsed(stream, each)),
    );
    await Promise.all(made.map((each, index) => this.end(each, used[index] === true, context)));
  }

  /** For reservations that have lapsed, whichever requests made them. */
  async settleEach(lapsed: readonly Reservation[], context: Context): Promise<void> {
    await Promise.all(lapsed.map((each) => this.settle([each], context)));
  }

  async end(reservation: Reservation, used: boolean, context: Context): Promise<void> {
    const step = this.rules.ending(reservation, used);
    if (step) await this.ledger.ensure(this.rules.streamOf(reservation), context, step);
  }
}
