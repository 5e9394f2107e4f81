import {
  type Decision,
  eventType,
  problem,
  type Slice,
  type StreamView,
  withEntry,
} from '#kernel/ledger';
import { type Decimal, isCurrency } from '#kernel/money';
import { codeTaken, currencyKey } from '#payments/accounts';
import { NETWORK } from '#payments/members';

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
