/** Millionths of a currency's unit. */
export type Amount = bigint;

/** A multiplier, such as a markup or a fee, in millionths: 1_250_000n is 1.25. */
export type Rate = bigint;

/** An amount or a rate as it is written in events, documents and replies: `"-12.340000"`. */
export type Decimal = string;

const PLACES = 6;
export const ONE = 1_000_000n;

const DECIMAL = /^-?\d+(?:\.\d{1,6})?$/;

export function isDecimal(text: string): boolean {
  return DECIMAL.test(text);
}

export function parseDecimal(text: Decimal): bigint {
  if (!isDecimal(text)) throw new RangeError(`Not a decimal of up to six places: ${text}`);
  const point = text.indexOf('.');
  if (point < 0) return BigInt(text) * ONE;
  return BigInt(text.slice(0, point) + text.slice(point + 1).padEnd(PLACES, '0'));
}

export function formatDecimal(millionths: bigint): Decimal {
  const negative = millionths < 0n;
  const digits = (negative ? -millionths : millionths).toString().padStart(PLACES + 1, '0');
  return `${negative ? '-' : ''}${digits.slice(0, -PLACES)}.${digits.slice(-PLACES)}`;
}

export const ZERO: Decimal = formatDecimal(0n);

/** The same value with all six places. */
export function normalizeDecimal(text: Decimal): Decimal {
  return formatDecimal(parseDecimal(text));
}

export function addToDecimal(total: Decimal, amount: Amount): Decimal {
  return formatDecimal(parseDecimal(total) + amount);
}

/** `amount × rate`, rounded half up to a millionth. The only rounding that a charge undergoes. */
export function applyRate(amount: Amount, rate: Rate): Amount {
  if (amount < 0n || rate < 0n) throw new RangeError('A rate applies to no negative value');
  return (amount * rate + ONE / 2n) / ONE;
}

/** Cuts toward zero to a number of decimal places. */
export function truncate(amount: Amount, places: number): Amount {
  return amount - (amount % 10n ** BigInt(PLACES - places));
}
