import { Injectable } from '@nestjs/common';
import { fail, problem } from '#kernel/ledger';
import { type ConsumerStatus, type Projector, statusOf } from '#kernel/projections';
import { Runtime } from '../runtime.js';

const projectionNotFound = problem('projection_not_found', 404, 'There is no such projection.');

/** The projections and workflows, as the operator sees them. */
@Injectable()
export class Consumers {
  constructor(private readonly runtime: Runtime) {}

  projector(name: string): Projector {
    return (
      this.runtime.history.projectors.find((each) => each.name === name) ?? fail(projectionNotFound)
    );
  }

  status(name: string): Promise<ConsumerStatus> {
    const { history, clock } = this.runtime;
    return statusOf(name, history.stores.readStore, history.log, clock.now());
  }

  statuses(): Promise<ConsumerStatus[]> {
    const { history, workflows } = this.runtime;
    const consumers = [...history.projectors, ...workflows];
    return Promise.all(consumers.map(({ name }) => this.status(name)));
  }
}
