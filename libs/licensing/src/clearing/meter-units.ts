import { Injectable } from '@nestjs/common';
import { Currencies } from '#accounts';
import { fail, invalidField, Ledger } from '#ledger';
import { NETWORK } from '#members';
import { isCurrency } from '#money';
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
