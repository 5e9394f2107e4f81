import { Injectable } from '@nestjs/common';
import {
  Clock,
  type LoggedEvent,
  type Sending,
  systemContext,
  Transfers,
  TransferSent,
} from '#kernel/ledger';
import type { Workflow } from '#kernel/projections';

/** Finishes the transfers that a crash left between their steps. Mostly it finds them done. */
@Injectable()
export class TransferWorkflow implements Workflow {
  readonly name = 'transfer_finishing';
  readonly on = [TransferSent];
  readonly concurrency = 50;

  constructor(
    private readonly transfers: Transfers,
    private readonly clock: Clock,
  ) {}

  handle({ data, correlationId }: LoggedEvent<Sending>): Promise<void> {
    return this.transfers.finishOpen(data.from, systemContext(this.clock.now(), correlationId));
  }
}
