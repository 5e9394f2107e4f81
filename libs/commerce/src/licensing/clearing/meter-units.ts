import { Injectable } from '@nestjs/common';
import { fail, invalidField, Ledger } from '#kernel/ledger';
import { isCurrency } from '#kernel/money';
import { Currencies } from '#payments/accounts';
import { NETWORK } from '#payments/members';
import { type MeterUnit, unitsSlice } from './units.js';

/** Finds meter units, and makes them currencies in which any home can open accounts. */
@Injectable()
export class MeterUnits {
  constructor(
    private readonly ledger: Ledger,
    currencies: Currencies,
  ) {
    currencies.others.push(async ({ currency }) =>
      (await this.all()).has(currency) ? {} : undefined,
    );
  }

  all(): Promise<ReadonlyMap<string, MeterUnit>> {
    return this.ledger.read(NETWORK, (stream) => stream.state(unitsSlice));
  }

  /** Fails unless a resource can be in this currency. */
  async require(currency: string, field: string): Promise<void> {
    if (isCurrency(currency) || (await this.all()).has(currency)) return;
    fail(
      invalidField(
        field,
        'must be an ISO 4217 code, such as USD, or a meter unit that the operator has defined',
      ),
    );
  }
}
