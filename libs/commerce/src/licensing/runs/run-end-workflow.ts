import { Injectable } from '@nestjs/common';
import { Clock, Ledger, type LedgerEvent, systemContext } from '#kernel/ledger';
import { Background } from '#kernel/projections';
import { Sweeper } from '#payments/accounts';
import { barId, imposeBars } from '../catalog/bar.js';
import { CATALOG } from '../catalog/catalog.js';
import { type RunEnd, RunEnded } from './run.js';
import { runs } from './runs.projection.js';
import { Usher } from './seat-reservations.js';

/** Each seat is a command, and all those of a page of the log can be more than the ledger lets wait. */
const RUNS_AT_ONCE = 10;

/** Does what the end of a run means for other streams: for the request, and in case of a crash or a dead run. */
@Injectable()
export class Aftermath {
  constructor(
    private readonly ledger: Ledger,
    private readonly usher: Usher,
    private readonly clock: Clock,
    sweeper: Sweeper,
    background: Background,
  ) {
    // Looking at an account is enough: its runs' slice says which are due.
    sweeper.watch('run_expiry', runs, { index: 'byExpiry', equal: ['running'] });
    background.processManagers.push({
      name: 'run_aftermath',
      react: async (events) => {
        for (const ends = events.filter((event) => RunEnded.is(event)); ends.length > 0;)
          await Promise.all(ends.splice(0, RUNS_AT_ONCE).map((event) => this.of(event)));
      },
    });
  }

  async of({ data, correlationId }: LedgerEvent<RunEnd>): Promise<void> {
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
    await this.usher.free(
      data.seats.flatMap(({ license, claim }) =>
        claim === undefined ? [] : { license, claim, run, account },
      ),
      context,
    );
  }
}
