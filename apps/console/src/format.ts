import {
  type Decimal,
  formatDecimal,
  isCurrency,
  minorUnitPlaces,
  parseDecimal,
} from '#kernel/money';

export const DAY_MS = 86_400_000;

const COUNT = new Intl.NumberFormat('en');
const DAY = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });

export const countText = (count: number | bigint): string => COUNT.format(count);
export const dayOf = (instant: number): string => new Date(instant).toISOString().slice(0, 10);
export const dayText = (time: string): string => DAY.format(new Date(time));
export const dateText = (time: string): string => `${dayText(time)} ${time.slice(0, 4)}`;
export const timeText = (time: string): string => `${dateText(time)}, ${time.slice(11, 19)}`;

/** `not_delivered`, `ToppedUp` and `serviceClass` as words. */
export function wordsOf(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, '$1 $2').replace(/[_.]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

export interface MoneyParts {
  /** Up to the smallest amount that a bank moves. */
  readonly main: string;
  /** Any digits beyond that. */
  readonly fine: string;
  /** A token's or a meter's code. Money has its symbol in `main`. */
  readonly unit: string;
}

const symbols = new Map<string, string>();

function symbolOf(currency: string): string {
  const symbol =
    symbols.get(currency) ??
    new Intl.NumberFormat('en', { style: 'currency', currency }).format(0).replace(/[\d.]/g, '');
  symbols.set(currency, symbol);
  return symbol;
}

/** It only moves digits, so nothing is rounded and no float is made. */
export function moneyParts(amount: Decimal, currency: string): MoneyParts {
  const value = parseDecimal(amount);
  const [whole = '', fraction = ''] = formatDecimal(value < 0n ? -value : value).split('.');
  const isMoney = isCurrency(currency);
  const places = isMoney ? minorUnitPlaces(currency) : 2;
  const fine = fraction.slice(places).replace(/0+$/, '');
  const lead = `${value < 0n ? '−' : ''}${isMoney ? symbolOf(currency) : ''}${countText(BigInt(whole))}`;
  return {
    main: places === 0 ? lead : `${lead}.${fraction.slice(0, places)}`,
    fine: places === 0 && fine ? `.${fine}` : fine,
    unit: isMoney ? '' : currency,
  };
}

export function moneyText(amount: Decimal, currency: string): string {
  const { main, fine, unit } = moneyParts(amount, currency);
  return `${main}${fine}${unit && ` ${unit}`}`;
}

export const withoutZeros = (decimal: Decimal): string =>
  formatDecimal(parseDecimal(decimal)).replace(/\.?0+$/, '');

export const percentOf = (rate: Decimal): string =>
  withoutZeros(formatDecimal(parseDecimal(rate) * 100n));

/** A rate has six places, so a percentage may have four. */
export const PERCENT_PATTERN = '\\d{1,3}(\\.\\d{1,4})?';
export const AMOUNT_PATTERN = '\\d{1,12}(\\.\\d{1,6})?';

export const rateOf = (percent: string): Decimal => formatDecimal(parseDecimal(percent) / 100n);
