import { inspect, isDeepStrictEqual } from 'node:util';

/** Each message begins with the name of the check that failed. */
export function insist(check, holds, complaint) {
  if (!holds) throw new Error(`${check}: ${complaint}`);
}

export function expectSame(check, what, actual, expected) {
  if (!isDeepStrictEqual(actual, expected))
    insist(check, false, `${what} is ${show(actual)}, and should be ${show(expected)}`);
}

const show = (value) => inspect(value, { depth: 6, breakLength: Infinity, compact: true });
