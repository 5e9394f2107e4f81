import fc from 'fast-check';
import {
  applyRate,
  formatDecimal,
  isCurrency,
  minorUnitPlaces,
  movements,
  parseDecimal,
  posting,
  truncate,
} from './index.js';

test.each([
  ['0', 0n],
  ['0.000001', 1n],
  ['1.5', 1_500_000n],
  ['-0.0007', -700n],
  ['9007199254.740993', 9_007_199_254_740_993n],
])('%s is %d millionths', (text, millionths) => {
  expect(parseDecimal(text)).toBe(millionths);
});

test.each(['', '.5', '1.', '1e3', '1,5', ' 1', '+1', '0.0000001', '0x10', '1\n', '١'])(
  '%j is no decimal',
  (text) => {
    expect(() => parseDecimal(text)).toThrow(RangeError);
  },
);

test('any amount survives being written and read', () => {
  fc.assert(fc.property(fc.bigInt(), (amount) => parseDecimal(formatDecimal(amount)) === amount));
});

test.each([
  { amount: '0.000333', rate: '0.5', product: '0.000167' },
  { amount: '0.000001', rate: '0.499999', product: '0.000000' },
  { amount: '0.000005', rate: '0.5', product: '0.000003' },
  { amount: '9007199254.740993', rate: '1', product: '9007199254.740993' },
])('$amount × $rate rounds half up to $product', ({ amount, rate, product }) => {
  expect(formatDecimal(applyRate(parseDecimal(amount), parseDecimal(rate)))).toBe(product);
});

test.each([
  { amount: '21.426906', currency: 'USD', payable: '21.420000' },
  { amount: '-7.659999', currency: 'USD', payable: '-7.650000' },
  { amount: '199.99', currency: 'JPY', payable: '199.000000' },
  { amount: '1.23456', currency: 'KWD', payable: '1.234000' },
])('$amount $currency is cut toward zero to $payable', ({ amount, currency, payable }) => {
  expect(formatDecimal(truncate(parseDecimal(amount), minorUnitPlaces(currency)))).toBe(payable);
});

test('a currency is an ISO code in capitals', () => {
  expect(['EUR', 'eur', 'ZZZ'].map(isCurrency)).toEqual([true, false, false]);
});

test('a posting takes from one book what it gives to the other', () => {
  expect(movements([posting('a', 'b', 5n, 'USD')])).toEqual([
    { book: 'a', amount: -5n, currency: 'USD' },
    { book: 'b', amount: 5n, currency: 'USD' },
  ]);
  expect(() => posting('a', 'b', -1n, 'USD')).toThrow(RangeError);
});
