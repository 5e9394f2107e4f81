import { Fault } from './findings.js';

/** Written apart from `#money` on purpose: an audit that shared the ledger's sums would share their bugs. */

export const UNIT = 1_000_000n;

export function signed(text: unknown): bigint {
  const parts = typeof text === 'string' ? /^(-?)(\d{1,60})(?:\.(\d{1,6}))?$/.exec(text) : null;
  if (!parts) throw new Fault('event_malformed', `${JSON.stringify(text)} is not an amount`);
  const [, sign, whole = '', fraction = ''] = parts;
  const size = BigInt(whole) * UNIT + BigInt(fraction.padEnd(6, '0'));
  return sign ? -size : size;
}

/** Millionths, of a decimal that may not be negative. */
export function millionths(text: unknown): bigint {
  const value = signed(text);
  if (value < 0n) throw new Fault('event_malformed', `${show(value)} is negative`);
  return value;
}

export function show(value: bigint): string {
  const size = value < 0n ? -value : value;
  return `${value < 0n ? '-' : ''}${size / UNIT}.${String(size % UNIT).padStart(6, '0')}`;
}

/** Rounded half up to a millionth. */
export function times(amount: bigint, rate: bigint): bigint {
  const product = amount * rate;
  return product / UNIT + (2n * (product % UNIT) >= UNIT ? 1n : 0n);
}

export const sum = (values: readonly bigint[]): bigint =>
  values.reduce((total, value) => total + value, 0n);
