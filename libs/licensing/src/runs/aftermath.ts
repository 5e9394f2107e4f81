import { Injectable } from '@nestjs/common';
import { Sweeper } from '#accounts';
import { Clock, Ledger, type LedgerEvent, systemContext } from '#ledger';
import { Background } from '#projections';
import { barId, imposeBars } from '../catalog/bar.js';
import { CATALOG } from '../catalog/catalog.js';
import { type RunEnd, RunEnded } from './run.js';
import { runs } from './runs.queries.js';
import { Usher } from './usher.js';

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
        await Promise.all(
          events.filter((event) => RunEnded.is(event)).map((event) => this.of(event)),
        );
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
