import fc from 'fast-check';
import { formatDecimal, normalizeDecimal, parseDecimal } from '#kernel/money';
import { given } from '#testing';
import { CENT, LAST_PAYMENT_TRACE } from '../files/formats.js';
import { markPayment } from '../payments/marking.js';
import { PaymentOrdered, PaymentReturned, paymentsSlice } from '../payments/payment.js';
import { BankDetailsSet, MinimumPayoutSet, termsSlice } from '../terms/terms.js';
import { appendsOf, netted, openRun } from './paying.js';
import { PaymentDeferred, PaymentRunCompleted, runsSlice } from './run.js';
import { startRun } from './starting.js';

const bank = (member) =>
  BankDetailsSet({ member, version: 1, entry: `bank:${member}`, schemes: ['ach', 'sepa'] });
const owed = (member, amount, currency = 'USD') => ({
  member,
  currency,
  amount: normalizeDecimal(amount),
});

/** The payouts stream, after settlements with these payables. */
function history(settlements, events) {
  const stream = () => given([termsSlice, runsSlice, paymentsSlice], events);
  const decide = (decision) => events.push(...[decision(stream())].flat().filter((e) => e.type));
  const stepsOf = (run) => {
    const open = openRun(stream(), run);
    const payables = open.takes.flatMap((settlement) => settlements[settlement - 1]);
    return appendsOf(open, netted([...open.carried, ...payables])).flat();
  };
  const start = (settlement, includeEarlier) => {
    decide((view) => startRun(view, { settlement, includeEarlier, leadDays: 1 }, 0));
    return stepsOf(events.at(-1).data.run);
  };
  const run = (settlement) => {
    const from = events.length + 1;
    start(settlement).forEach(decide);
    return events.slice(from, -1).map(({ data }) => `${data.amount} ${data.reason ?? 'paid'}`);
  };
  const dataOf = (type) => events.filter((event) => type.is(event)).map(({ data }) => data);
  return { stream, decide, start, run, dataOf };
}

test.each([
  ['USD', '99999999.99', ['99999999.990000 paid']],
  ['USD', '100000000', ['99999999.990000 paid', '0.010000 too_large']],
  ['USD', '-100000000', ['-99999999.990000 paid', '-0.010000 too_large']],
  ['EUR', '1000000000', ['999999999.990000 paid', '0.010000 too_large']],
  ['GBP', '1000000000', ['1000000000.000000 paid']],
  ['USD', '0', []],
])('of %s %s, a run pays what an entry can hold', (currency, amount, outcomes) => {
  const { run } = history([[owed('a', amount, currency)]], [bank(), bank('a')]);
  expect(run(1)).toEqual(outcomes);
});

test("a run pays no more than a NACHA file's total can hold, and the next pays the rest", () => {
  const members = Array.from({ length: 102 }, (_, index) => `m${1000 + index}`);
  const payables = [...members.map((member) => owed(member, '99999999.99')), owed('z', '-5')];
  const { run } = history([payables], [bank(), bank('z'), ...members.map(bank)]);

  expect(run(1).slice(99)).toEqual([
    '99999999.990000 paid',
    '0.990000 paid',
    '99999999.000000 too_large',
    '99999999.990000 too_large',
    '-5.000000 paid',
  ]);
  expect(run(1)).toEqual(['99999999.000000 paid', '99999999.990000 paid']);
});

test('dollars wait once a day has used every file id modifier, and euros do not', () => {
  const payables = [owed('a', '1', 'EUR'), owed('a', '2')];
  const { run } = history([[], payables, payables], [bank(), bank('a')]);
  for (let count = 0; count < 35; count++) run(1);

  expect(run(2)).toEqual(['1.000000 paid', '2.000000 paid']);
  expect(run(3)).toEqual(['1.000000 paid', '2.000000 too_many_files']);
});

test('trace numbers start again before they reach those of the offsets', () => {
  const { decide, start, dataOf } = history([[owed('b', '1')]], [bank(), bank('b')]);
  const steps = start(1);
  const transfer = { bankEntry: 'bank:a', trace: LAST_PAYMENT_TRACE };
  decide(() => PaymentOrdered({ id: '1-1', run: 1, ...owed('a', '1'), transfer }));
  steps.forEach(decide);
  expect(dataOf(PaymentOrdered)[1].transfer.trace).toBe(1);
});

test('however runs interleave, repeat and are returned, each amount is paid once or still owed', () => {
  const member = fc.constantFrom('a', 'a.b', 'c');
  const currency = fc.constantFrom('USD', 'EUR', 'GBP');
  const cents = fc.oneof(fc.bigInt(-500n, 500n), fc.bigInt(-(10n ** 11n), 10n ** 11n));
  const amount = cents.map((each) => formatDecimal(each * CENT));
  const statements = fc.array(fc.record({ member, currency, amount }), { maxLength: 4 });
  const action = fc.record({
    kind: fc.constantFrom('start', 'step', 'step', 'step', 'return', 'bank', 'minimum'),
    number: fc.nat(5),
    member,
  });

  const property = (settlements, actions) => {
    const { stream, decide, start, dataOf } = history(settlements, [bank(), bank('a')]);
    // Two nodes work on each run, each from its own copy of the steps.
    const workers = [];
    const startOnTwoNodes = (...wanted) => {
      const steps = start(...wanted);
      workers.push(steps, [...steps]);
    };
    for (const { kind, number, member } of actions) {
      const payment = dataOf(PaymentOrdered)[number];
      if (kind === 'start') startOnTwoNodes((number % 3) + 1, number > 3);
      if (kind === 'step' && workers[number]?.length > 0) decide(workers[number].shift());
      if (kind === 'bank') decide(() => bank(member));
      if (kind === 'minimum') decide(() => MinimumPayoutSet(owed(member, String(number))));
      if (kind === 'return' && payment) {
        decide((view) => markPayment(view, payment.id, { status: 'returned' }));
      }
    }
    startOnTwoNodes(3, true);
    workers.flat().forEach(decide);

    const { unpaid, open, started } = stream().state(runsSlice);
    const back = dataOf(PaymentReturned).map((each) => ({
      ...each,
      amount: formatDecimal(-parseDecimal(each.amount)),
    }));
    const ordered = dataOf(PaymentOrdered);
    expect(netted([...ordered, ...back, ...unpaid])).toEqual(netted(settlements.flat()));
    expect([open.size, dataOf(PaymentRunCompleted).length]).toEqual([0, started]);
    expect(new Set(ordered.map(({ id }) => id)).size).toBe(ordered.length);
    expect([...ordered, ...dataOf(PaymentDeferred)].map(({ amount }) => amount)).not.toContain(
      '0.000000',
    );
  };
  fc.assert(
    fc.property(
      fc.tuple(statements, statements, statements),
      fc.array(action, { maxLength: 40, size: 'max' }),
      property,
    ),
    { numRuns: 40 },
  );
});
