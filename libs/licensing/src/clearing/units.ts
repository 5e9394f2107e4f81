import { Injectable } from '@nestjs/common';
import { codeTaken, Currencies, currencyKey } from '#accounts';
import {
  type Decision,
  eventType,
  fail,
  invalidField,
  Ledger,
  problem,
  type Slice,
  type StreamView,
  withEntry,
} from '#ledger';
import { NETWORK } from '#members';
import { type Decimal, isCurrency } from '#money';

const MAX_UNITS = 100;

/** A currency of the operator's in which use is counted. Cash is paid for it at settlement. */
export interface MeterUnit {
  readonly code: string;
  /** The cash for one unit. */
  readonly rate: { readonly amount: Decimal; readonly currency: string };
}

export const MeterUnitSet = eventType<MeterUnit>('MeterUnitSet');

export const unitsSlice: Slice<ReadonlyMap<string, MeterUnit>> = {
  category: NETWORK,
  name: 'meter-units',
  version: 1,
  initial: new Map(),
  evolve: (units, event) =>
    MeterUnitSet.is(event) ? withEntry(units, event.data.code, event.data) : units,
  keys: (event) => (MeterUnitSet.is(event) ? [currencyKey(event.data.code)] : []),
};

const tooManyUnits = problem('too_many_meter_units', 409, `There may be ${MAX_UNITS} meter units.`);

export function setMeterUnit(stream: StreamView, unit: MeterUnit): Decision<MeterUnit> {
  const units = stream.state(unitsSlice);
  if (units.has(unit.code)) return MeterUnitSet(unit);
  if (isCurrency(unit.code.toUpperCase()) || stream.recall(currencyKey(unit.code)))
    return codeTaken;
  return units.size < MAX_UNITS ? MeterUnitSet(unit) : tooManyUnits;
}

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
