import { ticksUpTo } from './charts/scale.js';
import { moneyParts, moneyText, percentOf, rateOf } from './format.js';

test.each([
  ['0.000000', 'USD', '$0.00'],
  ['0.002500', 'USD', '$0.0025'],
  ['-0.000001', 'EUR', '−€0.000001'],
  ['999999999999.999999', 'USD', '$999,999,999,999.999999'],
  ['1200.000000', 'JPY', '¥1,200'],
  ['1200.500000', 'JPY', '¥1,200.5'],
  ['1.500000', 'KWD', 'KWD\u00a01.500'],
  ['12.000000', 'grain', '12.00 grain'],
])('%s %s is shown as %s', (amount, currency, text) => {
  expect(moneyText(amount, currency)).toBe(text);
});

test('the digits that no bank moves are set apart', () => {
  expect(moneyParts('12.345600', 'USD')).toEqual({ main: '$12.34', fine: '56', unit: '' });
});

test.each([
  ['0.035000', '3.5'],
  ['0.000001', '0.0001'],
  ['1.000000', '100'],
  ['0.000000', '0'],
  ['0.070000', '7'],
])('the rate %s is %s per cent, and back', (rate, percent) => {
  expect([percentOf(rate), rateOf(percent)]).toEqual([percent, rate]);
});

test.each([
  [0n, [0n, 1n]],
  [3n, [0n, 1n, 2n, 3n]],
  [17n, [0n, 5n, 10n, 15n, 20n]],
  [410_000n, [0n, 200_000n, 400_000n, 600_000n]],
])('an axis up to %s has round ticks', (most, ticks) => {
  expect(ticksUpTo(most)).toEqual(ticks);
});
