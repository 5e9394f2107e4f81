import { Injectable } from '@nestjs/common';
import { accountStream, type Context, finishing, Ledger } from '#kernel/ledger';
import { Sweeper } from '#payments/accounts';
import type { License } from '../licenses/license.js';
import type { Plan } from './plan.js';
import { needsSeat } from './planning.js';
import { everyUse, type Use } from './resource-tree.js';
import { ClaimAbandoned, claimKey, runsSlice } from './run.js';
import { freeSeat, isTaken, type Seat, seatsStream, takeSeat } from './seat.js';
import { seats } from './seats.projection.js';

/**
 * A seat and a budget are rules of two streams. A claim takes its seats first. One is freed only when the
 * account has recorded that no run has it or ever will, so no crash or pause can seat one too many.
 */
@Injectable()
export class Usher {
  constructor(
    private readonly ledger: Ledger,
    sweeper: Sweeper,
  ) {
    sweeper.watchAll(
      'seat_release',
      seats,
      { index: 'byLapse', equal: ['claimed'] },
      async (due, context) => {
        await Promise.all(
          due.map(({ license, claim, run, account }) =>
            this.settle([{ license, claim, run, account }], context),
          ),
        );
      },
    );
  }

  /** Takes what seats it can for a tree. One order of taking them keeps two runs from each getting half. */
  async seat(
    tree: Use,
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
        if (!tried.has(id))
          tried.set(id, await this.take({ ...claimant, license: id }, seats, context));
      }
    }
    return [...tried.values()].filter((seat) => seat !== undefined);
  }

  /** Frees those of one claim's seats that its run does not have. A claim with no outcome yet is abandoned. */
  async settle(taken: readonly Seat[], request: Context): Promise<void> {
    const context = finishing(request);
    const [first] = taken;
    if (!first) return;
    const { claim, run, account } = first;
    const name = accountStream(account);
    await this.ledger.ensure(name, context, (stream) =>
      stream.recall(claimKey(claim)) ? [] : [ClaimAbandoned({ claim })],
    );
    const kept = await this.ledger.read(
      name,
      (stream) => stream.state(runsSlice).get(run)?.plan.seats ?? [],
    );
    await this.free(
      taken.filter(
        ({ license }) => !kept.some((seat) => seat.license === license && seat.claim === claim),
      ),
      context,
    );
  }

  async free(seats: readonly Seat[], context: Context): Promise<void> {
    await Promise.all(
      seats.map((seat) =>
        this.ledger.ensure(seatsStream(seat.license), context, (stream) => freeSeat(stream, seat)),
      ),
    );
  }

  private async take(seat: Seat, seats: number, context: Context): Promise<Seat | undefined> {
    const name = seatsStream(seat.license);
    const added = await this.ledger.ensure(name, context, (stream) =>
      takeSeat(stream, seat, seats),
    );
    // An earlier try of the request may have taken it.
    return added.length > 0 || (await this.ledger.read(name, (stream) => isTaken(stream, seat)))
      ? seat
      : undefined;
  }
}
