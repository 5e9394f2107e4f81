import { Injectable } from '@nestjs/common';
import { Clock, Ledger, type LedgerEvent, systemContext } from '#kernel/ledger';
import type { Workflow } from '#kernel/projections';
import { barId, imposeBars } from '../catalog/bar.js';
import { CATALOG } from '../catalog/catalog.js';
import { type RunEnd, RunEnded } from './run.js';
import { SeatReservations } from './seat-reservations.js';

/** Each seat is a command, and all those of a page of the log can be more than the ledger lets wait. */
const RUNS_AT_ONCE = 10;

/** Does what the end of a run means for other streams: for the request, and in case of a crash or a dead run. */
@Injectable()
export class RunEndWorkflow implements Workflow {
  readonly name = 'run_aftermath';
  readonly on = [RunEnded];
  readonly concurrency = RUNS_AT_ONCE;

  constructor(
    private readonly ledger: Ledger,
    private readonly seating: SeatReservations,
    private readonly clock: Clock,
  ) {}

  async handle({ data, correlationId }: LedgerEvent<RunEnd>): Promise<void> {
    const { id: run, account, home } = data;
    const context = systemContext(this.clock.now(), correlationId);
    const bars = data.charges
      .filter(({ rule }) => rule === 'above_maximum')
      .map(({ resource, owner, grantee, presented }) => ({
        id: barId(resource, grantee, home),
        resource,
        owner,
        grantee,
        home,
        run,
        presented,
      }));
    if (bars.length > 0)
      await this.ledger.ensure(CATALOG, context, (catalog) => imposeBars(catalog, bars));
    await this.seating.free(
      data.seats.flatMap(({ license, claim }) =>
        claim === undefined ? [] : { license, claim, run, account },
      ),
      context,
    );
  }
}
