import { Injectable } from '@nestjs/common';
import {
  accountNotFound,
  accountSlice,
  accountStream,
  asRecorded,
  Clock,
  type Instant,
  isProblem,
  Ledger,
  type LedgerEvent,
  type Problem,
  type StreamView,
  systemContext,
  ToppedUp,
  topUp,
} from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import type { Workflow } from '#kernel/projections';
import { GrantInstalled, inItem, type Installation } from './grant.js';
import type { Refill } from './grant.shapes.js';

/** A top-up applies once for its reference, so any number of callers may refill. */
function refill(stream: StreamView, { amount }: Refill, reference: string, now: Instant) {
  const home = stream.state(accountSlice)?.home;
  return home === undefined
    ? accountNotFound
    : topUp(stream, { home, amount: parseDecimal(amount), reference: asRecorded(reference) }, now);
}

const referenceOf = (nonce: string, index: number): string => `grant:${nonce}:${index}`;

/** Takes a grant's refills to the accounts' own streams: for the command, and in case of a crash. */
@Injectable()
export class RefillWorkflow implements Workflow {
  readonly name = 'meter_refilling';
  readonly on = [GrantInstalled];

  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
  ) {}

  /** Why an account would refuse a refill that it has not had yet, if one would. */
  async problemWith({
    nonce,
    refills,
  }: Pick<Installation, 'nonce' | 'refills'>): Promise<Problem | undefined> {
    for (const [index, each] of refills.entries()) {
      const trial = await this.ledger.read(accountStream(each.account), (stream) =>
        refill(stream, each, referenceOf(nonce, index), this.clock.now()),
      );
      if (isProblem(trial)) return inItem(`refills[${index}]`, trial);
    }
    return undefined;
  }

  /** Makes those that are still owed and that their accounts take, and says whether there were any. */
  async handle({
    data: { nonce, refills },
    correlationId,
  }: LedgerEvent<Installation>): Promise<boolean> {
    const context = systemContext(this.clock.now(), correlationId);
    let refilled = false;
    for (const [index, each] of refills.entries()) {
      const added = await this.ledger.ensure(accountStream(each.account), context, (stream) => {
        const decision = refill(stream, each, referenceOf(nonce, index), context.now);
        return 'length' in decision ? decision : [];
      });
      refilled ||= added.some((event) => ToppedUp.is(event));
    }
    return refilled;
  }
}
