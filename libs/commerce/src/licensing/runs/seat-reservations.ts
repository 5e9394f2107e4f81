import { Injectable } from '@nestjs/common';
import { type Context, Ledger, type ReservationRules, Reservations } from '#kernel/ledger';
import { Sweeper, type Task, type TaskSource } from '#kernel/projections';
import type { License } from '../licenses/license.js';
import type { Plan } from './plan.js';
import { needsSeat } from './planning.js';
import { everyUse, type ResourceUse } from './resource-tree.js';
import { ClaimAbandoned, claimKey, runsSlice } from './run.js';
import { freeSeat, isTaken, type Seat, seatsStream, takeSeat } from './seat.js';
import { seats } from './seats.projection.js';

const RULES: ReservationRules<Seat> = {
  streamOf: ({ license }) => seatsStream(license),
  isHeld: isTaken,
  outcomeKey: ({ claim }) => claimKey(claim),
  abandoned: ({ claim }) => ClaimAbandoned({ claim }),
  isUsed: (account, { run, license, claim }) =>
    account
      .state(runsSlice)
      .get(run)
      ?.plan.seats.some((seat) => seat.license === license && seat.claim === claim) === true,
  // A seat in use stays taken until its run ends.
  ending: ({ license, claim, run, account }, used) =>
    used ? undefined : (stream) => freeSeat(stream, { license, claim, run, account }),
};

/** Takes licenses' seats for a run, before its account is asked for the budget. */
@Injectable()
export class SeatReservations extends Reservations<Seat> implements TaskSource {
  constructor(
    ledger: Ledger,
    private readonly sweeper: Sweeper,
  ) {
    super(ledger, RULES);
  }

  tasks(): Task[] {
    const lapsed = { index: 'byLapse', equal: ['claimed'] };
    return [
      this.sweeper.of('seat_release', seats, lapsed, (due, context) =>
        this.settleEach(due, context),
      ),
    ];
  }

  /** Takes what seats it can for a tree. One order of taking them keeps two runs from each getting half. */
  async seat(
    tree: ResourceUse,
    plan: Plan,
    claimant: Omit<Seat, 'license'>,
    context: Context,
  ): Promise<Seat[]> {
    const tried = new Map<string, Seat | undefined>();
    const covers = (license: License) =>
      !needsSeat(plan, license) || tried.get(license.id) !== undefined;
    const uses = everyUse(tree).sort((a, b) =>
      a.resource.id < b.resource.id ? -1 : Number(a.resource.id > b.resource.id),
    );
    for (const { licenses } of uses) {
      for (const { id, seats = Infinity } of licenses) {
        if (licenses.some(covers)) break;
        if (tried.has(id)) continue;
        const seat = { ...claimant, license: id };
        const taken = await this.take(seat, context, (stream) => takeSeat(stream, seat, seats));
        tried.set(id, taken ? seat : undefined);
      }
    }
    return [...tried.values()].filter((seat) => seat !== undefined);
  }

  async free(seats: readonly Seat[], context: Context): Promise<void> {
    await Promise.all(seats.map((seat) => this.end(seat, false, context)));
  }
}
