import { Injectable } from '@nestjs/common';
import { Clock, Ledger, type LedgerEvent, systemContext } from '#kernel/ledger';
import type { Workflow } from '#kernel/projections';
import { CATALOG } from '../catalog/catalog.js';
import { acceptPaid, type FeePayment, LicenseFeePaid } from './fee.js';

/** Starts the license for which an account has paid: for the request, and in case of a crash. */
@Injectable()
export class LicenseStartWorkflow implements Workflow {
  readonly name = 'license_starting';
  readonly on = [LicenseFeePaid];

  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
  ) {}

  async handle({ data, correlationId }: LedgerEvent<FeePayment>): Promise<void> {
    const context = systemContext(this.clock.now(), correlationId);
    await this.ledger.ensure(CATALOG, context, (catalog) =>
      acceptPaid(catalog, data.id, context.now),
    );
  }
}
