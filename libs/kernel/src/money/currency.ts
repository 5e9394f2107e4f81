import currencyCodes from 'currency-codes';

const MINOR_UNIT_PLACES = new Map(currencyCodes.data.map(({ code, digits }) => [code, digits]));

/** Whether this is an ISO 4217 code, in capitals. */
export function isCurrency(code: string): boolean {
  return MINOR_UNIT_PLACES.has(code);
}

/** Decimal places of the smallest amount that a bank moves: 2 for USD, 0 for JPY. */
export function minorUnitPlaces(currency: string): number {
  const places = MINOR_UNIT_PLACES.get(currency);
  if (places === undefined) throw new RangeError(`Not an ISO 4217 currency: ${currency}`);
  return places;
}
