import { Injectable } from '@nestjs/common';
import { accountStream, fail, Identity, Ledger, type LedgerEvent, problem } from '#kernel/ledger';
import { type Charge, Charged, chargeKey } from './charge.js';

export const chargeNotFound = problem('charge_not_found', 404, 'There is no such charge.');

/** A charge's id leads to the account that paid, wherever its right has gone since. */
@Injectable()
export class ChargeFinder {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async find(id: string): Promise<LedgerEvent<Charge>> {
    const account = this.identity.accountOf(id) ?? fail(chargeNotFound);
    const event = await this.ledger.read(accountStream(account), (stream) =>
      stream.recall(chargeKey(id)),
    );
    return Charged.is(event) ? event : fail(chargeNotFound);
  }
}
