import fc from 'fast-check';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { finalCharges } from './final-charges.js';
import { exposureOf, metersUnder, offerOf, usersMeters } from './plan.js';

const planOf = (meters, max = '100', limits = []) => ({
  accept: { max },
  parts: meters.map((_, index) => ({ resource: `r${index}`, owner: 'o' })),
  limits,
  meters: meters.map((meter, index) => ({ resource: `r${index}`, limits: [], ...meter })),
});
const paid = (plan) => finalCharges(plan).map(({ amount, rule }) => `${Number(amount)} ${rule}`);

test.each`
  min    | max          | amount   | accept                    | expected
  ${'2'} | ${'9'}       | ${'7'}   | ${undefined}              | ${'7 actual'}
  ${'2'} | ${'9'}       | ${'9'}   | ${{ min: '9', max: '9' }} | ${'9 actual'}
  ${'2'} | ${'9'}       | ${'0'}   | ${undefined}              | ${'2 minimum'}
  ${'2'} | ${'9'}       | ${'7'}   | ${{ min: '2', max: '6' }} | ${'2 outside_expected'}
  ${'2'} | ${'9'}       | ${'3'}   | ${{ min: '4' }}           | ${'2 outside_expected'}
  ${'2'} | ${'9'}       | ${'10'}  | ${{ min: '2', max: '6' }} | ${'2 above_maximum'}
  ${'2'} | ${undefined} | ${'99'}  | ${undefined}              | ${'99 actual'}
  ${'2'} | ${undefined} | ${'101'} | ${undefined}              | ${'2 above_limit'}
`(
  '$amount presented on $min to $max, expecting $accept, gives $expected',
  ({ min, max, amount, accept, expected }) => {
    expect(paid(planOf([{ min, max, used: { amount, accept } }]))).toEqual([expected]);
  },
);

test('an unused resource costs nothing, and leaves its room to one with no maximum', () => {
  expect(
    paid(
      planOf(
        [
          { min: '5', max: '5' },
          { min: '1', used: { amount: '10' } },
        ],
        '10',
      ),
    ),
  ).toEqual(['10 actual']);
});

test('a stated maximum is served before a charge with none', () => {
  const meters = [
    { min: '1', used: { amount: '6' } },
    { min: '1', max: '5', used: { amount: '5' } },
  ];
  expect(paid(planOf(meters, '10'))).toEqual(['1 above_limit', '5 actual']);
});

test('whatever is presented, the user pays no more than was held, and no limit is passed', () => {
  const amount = fc.bigInt(0n, 20n);
  const meter = fc
    .record({
      min: amount,
      span: fc.option(amount),
      used: fc.option(fc.bigInt(0n, 60n)),
      byUser: fc.boolean(),
      limited: fc.boolean(),
    })
    .map(({ min, span, used, byUser, limited }) => ({
      min: formatDecimal(min),
      max: span === null ? undefined : formatDecimal(min + span),
      payer: byUser ? undefined : 'r0',
      limits: limited ? [0] : [],
      used: used === null ? undefined : { amount: formatDecimal(used) },
    }));
  fc.assert(
    fc.property(
      fc.array(meter, { maxLength: 6 }),
      amount,
      amount,
      (meters, userRoom, limitRoom) => {
        const bare = planOf(meters);
        const [max, limit] = [
          offerOf(usersMeters(bare)).firm + userRoom,
          offerOf(metersUnder(bare, 0)).firm + limitRoom,
        ];
        const plan = planOf(meters, formatDecimal(max), [{ max: formatDecimal(limit) }]);
        const charges = finalCharges(plan);
        const sumOf = (some) =>
          charges
            .filter(({ resource }) => some.some((each) => each.resource === resource))
            .reduce((sum, each) => sum + parseDecimal(each.amount), 0n);

        expect(sumOf(usersMeters(plan)) <= exposureOf(plan)).toBe(true);
        expect(sumOf(metersUnder(plan, 0)) <= limit).toBe(true);
        for (const { resource, rule } of charges) {
          if (rule === 'above_limit')
            expect(plan.meters.find((each) => each.resource === resource).max).toBeUndefined();
        }
      },
    ),
    { seed: 8402, numRuns: 1000 },
  );
});
