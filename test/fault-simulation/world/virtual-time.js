import crypto from 'node:crypto';
import { syncBuiltinESMExports } from 'node:module';
import FakeTimers from '@sinonjs/fake-timers';

const START = Date.parse('2030-01-01T00:00:00Z');
const LONGEST_RUN_MS = 10 * 60_000;
const MAX_TIMERS_FIRED = 1_000_000;
const FAKED = [
  ...['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'],
  ...['setImmediate', 'clearImmediate', 'Date', 'performance'],
];
const realSetImmediate = setImmediate;

export const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));

/** What a dead process gets for whatever it waits for. Each is new, so that its waiters can be collected. */
export const never = () => new Promise(() => undefined);

/** Sets the wall clock. Timers and the monotonic clock take no notice, as on a real machine. */
export const jump = (milliseconds) => setTimeout.clock.setSystemTime(Date.now() + milliseconds);

/**
 * Runs some work with the process's clocks, timers and randomness under control. One timer fires at a
 * time, and all that follows from it happens before the next, so the dice alone decide the order.
 */
export async function inVirtualTime(dice, work) {
  const clock = FakeTimers.install({ now: START, toFake: FAKED });
  // No two readings of a real monotonic clock are equal, and the ledger tells "before" from "after" by it.
  const now = performance.now.bind(performance);
  let readings = 0;
  performance.now = () => now() + ++readings * 1e-8;
  const restoreRandomness = seedRandomness(dice);
  const restoreSignatures = signAtOnce();
  syncBuiltinESMExports();
  let [ended, stray] = [false, undefined];
  const onStray = (error) => (stray ??= error);
  process.on('unhandledRejection', onStray).on('uncaughtException', onStray);
  try {
    const result = work();
    result.catch(() => undefined).then(() => (ended = true));
    for (let fired = 0; ; fired++) {
      await new Promise(realSetImmediate);
      if (stray) throw stray;
      if (ended) return await result;
      if (fired > MAX_TIMERS_FIRED || performance.now() > LONGEST_RUN_MS)
        throw new Error('liveness: the run does not come to an end');
      clock.next();
    }
  } finally {
    process.off('unhandledRejection', onStray).off('uncaughtException', onStray);
    clock.uninstall();
    restoreRandomness();
    restoreSignatures();
    syncBuiltinESMExports();
  }
}

/** Ids decide the order of indexes, and so of background work. */
function seedRandomness(dice) {
  const { random } = Math;
  const { randomBytes, randomInt, randomUUID } = crypto;
  Math.random = () => dice.fraction();
  Object.assign(crypto, {
    randomBytes: (count) => dice.bytes(count),
    randomInt: (...bounds) => dice.between(bounds.at(-2) ?? 0, bounds.at(-1) - 1),
    randomUUID: () =>
      dice
        .bytes(15)
        .toString('hex')
        .replace(/(.{8})(.{4})(.{3})(.{3})/, '$1-$2-4$3-8$4-'),
  });
  return () => {
    Math.random = random;
    Object.assign(crypto, { randomBytes, randomInt, randomUUID });
  };
}

/** Web Crypto works on other threads, whose timing no seed decides. Only Ed25519 goes that way. */
function signAtOnce() {
  const { subtle, KeyObject } = crypto;
  subtle.sign = async (_, key, data) => crypto.sign(null, data, KeyObject.from(key));
  subtle.verify = async (_, key, signature, data) =>
    crypto.verify(null, data, KeyObject.from(key), signature);
  return () => {
    delete subtle.sign;
    delete subtle.verify;
  };
}
