import currencyCodes from 'currency-codes';
import { UNIT } from './arithmetic.js';

/** The smallest amount that a bank moves, by ISO 4217. Tokens and meter units have none. */
export const MINOR_UNITS: ReadonlyMap<string, bigint> = new Map(
  currencyCodes.data.map(({ code, digits }) => [code, UNIT / 10n ** BigInt(digits)]),
);
