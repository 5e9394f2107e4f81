import { Injectable } from '@nestjs/common';
import { Clock, type LoggedEvent, systemContext, Transfers, TransferSent } from '#kernel/ledger';
import { Background } from '#kernel/projections';

/** Finishes the transfers that a crash left between their steps. Mostly it finds them done. */
@Injectable()
export class TransferFinisher {
  constructor(
    private readonly transfers: Transfers,
    private readonly clock: Clock,
    background: Background,
  ) {
    background.processManagers.push({
      name: 'transfer_finishing',
      react: (events) => this.finish(events),
    });
  }

  private async finish(events: readonly LoggedEvent[]): Promise<void> {
    const sent = events.filter((event) => TransferSent.is(event));
    const sources = new Map(sent.map(({ data, correlationId }) => [data.from, correlationId]));
    await Promise.all(
      Array.from(sources, ([account, correlationId]) =>
        this.transfers.finishOpen(account, systemContext(this.clock.now(), correlationId)),
      ),
    );
  }
}
