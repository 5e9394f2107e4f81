import { Injectable } from '@nestjs/common';
import { Clock, Ledger, type LedgerEvent, systemContext } from '#kernel/ledger';
import { Background } from '#kernel/projections';
import { CATALOG } from '../catalog/catalog.js';
import { acceptPaid, type FeePayment, LicenseFeePaid } from './fee.js';

/** Starts the license for which an account has paid: for the request, and in case of a crash. */
@Injectable()
export class LicenseStarter {
  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
    background: Background,
  ) {
    background.processManagers.push({
      name: 'license_starting',
      react: async (events) => {
        for (const event of events) if (LicenseFeePaid.is(event)) await this.start(event);
      },
    });
  }

  async start({ data, correlationId }: LedgerEvent<FeePayment>): Promise<void> {
    const context = systemContext(this.clock.now(), correlationId);
    await this.ledger.ensure(CATALOG, context, (catalog) =>
      acceptPaid(catalog, data.id, context.now),
    );
  }
}
