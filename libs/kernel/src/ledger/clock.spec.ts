import { jest } from '@jest/globals';
import { steadyClock } from './index.js';

const YEAR_MS = 365 * 24 * 3_600_000;
let elapsed, offset, doubts, clock;

beforeEach(() => {
  [elapsed, offset, doubts] = [0, 10 * YEAR_MS, []];
  jest.spyOn(performance, 'now').mockImplementation(() => elapsed);
  clock = steadyClock({ wall: () => offset + elapsed, onDoubt: (step) => doubts.push(step) });
});
afterEach(() => jest.restoreAllMocks());

/** What the clock shows after each span, as the time since the start. */
const readingsAfter = (...spans) =>
  spans.map((span) => ((elapsed += span), clock.now() - 10 * YEAR_MS));

test.each([YEAR_MS, -YEAR_MS])('a step of %d ms that lasts three seconds is never seen', (step) => {
  offset += step;
  expect(readingsAfter(0, 3000)).toEqual([0, 3000]);
  offset -= step;
  expect(readingsAfter(0, 60_000)).toEqual([3000, 63_000]);
  expect(doubts).toEqual([step, 0]);
});

test('a step that lasts is believed, and a small one at once', () => {
  offset += 2000;
  expect(readingsAfter(0)).toEqual([2000]);
  offset += YEAR_MS;
  expect(readingsAfter(0, 29_000, 1000)).toEqual([2000, 31_000, YEAR_MS + 32_000]);
});
