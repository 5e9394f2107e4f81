import { isIP } from 'node:net';
import { isISO8601, isRFC3339 } from 'class-validator';
import { isCurrency, isDecimal, parseDecimal } from '#kernel/money';

/** What is wrong with a value, and where inside it. */
export interface Fault {
  readonly complaint: string;
  readonly path?: readonly string[];
}

export type Check = (value: unknown) => Fault | undefined;

export const MAX_AMOUNT = '999999999999.999999';
export const NAME_PATTERN = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;

/** A later time has a longer year, and would not sort as text. */
const LATEST_TIME = Date.parse('9999-12-31T23:59:59.999Z');
const MAX_DECIMAL_LENGTH = 40;

const unless = (sound: boolean, complaint: string): Fault | undefined =>
  sound ? undefined : { complaint };

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const text =
  (maxLength: number): Check =>
  (value) => {
    if (typeof value !== 'string' || value === '')
      return { complaint: 'must be text, and not empty' };
    return (
      unless(value.length <= maxLength, `must be at most ${maxLength} characters long`) ??
      // The stores would cut such text short or change it, and two users could then be one.
      unless(value.isWellFormed() && !value.includes('\0'), 'must be valid Unicode with no NUL')
    );
  };

export const anyText: Check = (value) => unless(typeof value === 'string', 'must be text');

export const name: Check = (value) =>
  unless(
    typeof value === 'string' && NAME_PATTERN.test(value),
    'must be up to 64 letters, digits, dots, hyphens or underscores, and start with a letter or digit',
  );

export const decimal =
  (min: string, max: string): Check =>
  (value) => {
    if (typeof value !== 'string')
      return { complaint: 'must be a decimal in quotes, such as "1.25"' };
    if (value.startsWith('-')) return { complaint: 'must not be negative' };
    if (value.length > MAX_DECIMAL_LENGTH || !isDecimal(value)) {
      return { complaint: 'must be a decimal with a point and up to six places, such as "1.25"' };
    }
    const amount = parseDecimal(value);
    return (
      unless(amount >= parseDecimal(min), `must be at least ${min}`) ??
      unless(amount <= parseDecimal(max), `must be at most ${max}`)
    );
  };

export const integer =
  (min: number, max: number): Check =>
  (value) =>
    unless(
      typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
      `must be a whole number from ${min} to ${max}`,
    );

export const boolean: Check = (value) =>
  unless(typeof value === 'boolean', 'must be true or false');

export const currency: Check = (value) =>
  unless(typeof value === 'string' && isCurrency(value), 'must be an ISO 4217 code, such as USD');

export const oneOf =
  (choices: readonly string[]): Check =>
  (value) =>
    unless(choices.includes(value as string), `must be one of ${choices.join(', ')}`);

export const webUrl =
  (maxLength: number): Check =>
  (value) => {
    const url = typeof value === 'string' && URL.canParse(value) ? new URL(value) : undefined;
    return (
      text(maxLength)(value) ??
      unless(/^https?:$/.test(url?.protocol ?? ''), 'must be an absolute http or https URL') ??
      unless(!url?.username && !url?.password, 'must not hold a user name or password')
    );
  };

export const time: Check = (value) =>
  unless(
    typeof value === 'string' &&
      isRFC3339(value) &&
      isISO8601(value, { strict: true }) &&
      Date.parse(value) <= LATEST_TIME,
    'must be an RFC 3339 time, such as 2030-01-31T12:00:00Z',
  );

export const ipAddress: Check = (value) =>
  unless(typeof value === 'string' && isIP(value) !== 0, 'must be an IPv4 or IPv6 address');

export const jsonObject =
  (maxBytes: number): Check =>
  (value) =>
    unless(isRecord(value), 'must be an object') ??
    unless(keepsItsNumbers(value), 'has a number too large to keep exactly: send it as text') ??
    unless(
      Buffer.byteLength(JSON.stringify(value)) <= maxBytes,
      `must be at most ${maxBytes} bytes of JSON`,
    );

export const listOf =
  (item: Check, minLength: number, maxLength: number): Check =>
  (value) =>
    Array.isArray(value) && value.length >= minLength && value.length <= maxLength
      ? firstFault(Object.entries(value), ([, each]) => item(each))
      : { complaint: `must be a list of ${minLength} to ${maxLength} items` };

/** An object whose keys are names. */
export const namedValues =
  (item: Check, maxSize: number): Check =>
  (value) =>
    isRecord(value) && Object.keys(value).length <= maxSize
      ? firstFault(Object.entries(value), ([key, each]) => {
          const fault = name(key);
          return fault ? { complaint: `has a name that ${fault.complaint}` } : item(each);
        })
      : { complaint: `must be an object of at most ${maxSize} names and their values` };

function firstFault(
  entries: readonly [string, unknown][],
  check: (entry: [string, unknown]) => Fault | undefined,
): Fault | undefined {
  for (const entry of entries) {
    const fault = check(entry);
    if (fault) return { ...fault, path: [entry[0], ...(fault.path ?? [])] };
  }
  return undefined;
}

function keepsItsNumbers(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return typeof value !== 'object' || value === null || Object.values(value).every(keepsItsNumbers);
}
