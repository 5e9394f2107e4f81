import { Injectable } from '@nestjs/common';
import {
  type Completion,
  Periods,
  PERIODS,
  periodsSlice,
  SettlementCompleted,
  settlementStream,
} from '#clearing/settlement';
import { Ledger, type LedgerEvent, Log, type LoggedEvent } from '#kernel/ledger';

/** Finds settlements in the log itself, so that no projection stands between a member and a proof. */
@Injectable()
export class SettlementFinder {
  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly periods: Periods,
  ) {}

  /** The event as it was written, with its position. */
  async logged({ stream, revision }: LedgerEvent): Promise<LoggedEvent> {
    return (await this.log.eventAt(stream, revision)) as LoggedEvent;
  }

  /** A settlement's last event, once it is written. */
  async completion(settlement: number): Promise<LedgerEvent<Completion> | undefined> {
    const last = await this.ledger.read(settlementStream(settlement), (stream) =>
      stream.revision < 0 ? undefined : stream.at(stream.revision),
    );
    return SettlementCompleted.is(last) ? last : undefined;
  }

  /** That of the period in which an event falls. */
  async completionFor({ position }: LoggedEvent): Promise<LedgerEvent<Completion> | undefined> {
    const closed = await this.ledger.read(PERIODS, (stream) => stream.state(periodsSlice));
    let [first, last] = [1, closed + 1];
    while (first < last) {
      const middle = Math.floor((first + last) / 2);
      const cut = (await this.periods.cut(middle)) as LoggedEvent;
      if (cut.position < position) first = middle + 1;
      else last = middle;
    }
    return this.completion(first);
  }
}
