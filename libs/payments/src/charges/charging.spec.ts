import { AccountOpened, accountSlice, asRecorded, topUp } from '#kernel/ledger';
import { movements, parseDecimal } from '#kernel/money';
import { given } from '#testing';
import { chargesSlice } from './charge.js';
import { charge } from './charging.js';
import { redeliver } from './redelivery.js';
import { rightsSlice } from './right.js';

const slices = [accountSlice, chargesSlice, rightsSlice];
const tariff = {
  sellerFee: parseDecimal('0.035'),
  homeFee: parseDecimal('0.01'),
  valueClasses: new Map([['asset', parseDecimal('0.000333')]]),
};
const network = { members: new Map(), tariffs: new Map([['USD', tariff]]) };
const sale = { id: 'chg_1', seller: 'shop', resource: '/a' };

function customer({ balance, currency = 'USD', markup = '1', credit, confirmAbove } = {}) {
  const events = [
    AccountOpened({ account: 'acc', home: 'isp', customer: 'c', currency, prepaid: !!balance }),
  ];
  if (balance) {
    events.push(
      ...topUp(given(slices, events), {
        home: 'isp',
        amount: parseDecimal(balance),
        reference: asRecorded('r'),
      }),
    );
  }
  const mandate = {
    session: 'ses',
    markup: parseDecimal(markup),
    creditLeft: credit && parseDecimal(credit),
    confirmAbove: confirmAbove && parseDecimal(confirmAbove),
  };
  return { events, account: given(slices, events).state(accountSlice), mandate };
}

test('a charge makes four postings, each rounded half up once, and they sum to zero', () => {
  const { data } = charge(customer({ markup: '0.5' }), network, { ...sale, valueClass: 'asset' });

  expect(data.postings.map(({ from, to, amount }) => [from, to, amount])).toEqual([
    ['customer:isp:acc', 'member:isp:retail', '0.000167'],
    ['member:isp:purchases', 'member:shop:sales', '0.000333'],
    ['member:shop:fees', 'operator:fees', '0.000012'],
    ['member:isp:fees', 'operator:fees', '0.000003'],
  ]);
  expect(data.rates).toEqual({ markup: '0.500000', sellerFee: '0.035000', homeFee: '0.010000' });
  expect(movements(data.postings).reduce((sum, { amount }) => sum + amount, 0n)).toBe(0n);
});

test.each([
  { who: { credit: '1' }, asked: { price: '1' }, result: 'Charged' },
  { who: { credit: '1' }, asked: { price: '1.000001' }, result: 'credit_exceeded' },
  { who: { credit: '1', markup: '1.25' }, asked: { price: '0.81' }, result: 'credit_exceeded' },
  { who: { credit: '0', markup: '0' }, asked: { price: '50' }, result: 'Charged' },
  { who: { credit: '0' }, asked: { price: '0' }, result: 'Charged' },
  { who: { balance: '1' }, asked: { price: '1' }, result: 'Charged' },
  {
    who: { balance: '1', credit: '5' },
    asked: { price: '1.000001' },
    result: 'insufficient_funds',
  },
  { who: { confirmAbove: '1' }, asked: { price: '1' }, result: 'Charged' },
  { who: { confirmAbove: '1' }, asked: { price: '1.01' }, result: 'confirmation_required' },
  { who: { confirmAbove: '1' }, asked: { price: '1.01', confirmed: true }, result: 'Charged' },
  { who: { confirmAbove: '1', credit: '1' }, asked: { price: '2' }, result: 'credit_exceeded' },
  { who: {}, asked: { valueClass: 'constructor' }, result: 'unknown_value_class' },
  { who: {}, asked: { price: '1', currency: 'EUR' }, result: 'wrong_currency' },
  { who: { currency: 'EUR' }, asked: { price: '1' }, result: 'no_tariff' },
])('$who asked for $asked: $result', ({ who, asked, result }) => {
  const decision = charge(customer(who), network, { ...sale, ...asked });
  expect(decision.type ?? decision.code).toBe(result);
});

test.each([
  { earlier: 5, ageMs: 9e9, request: {}, result: 6 },
  { earlier: 1, ageMs: 0, request: { maxCount: 2 }, result: 2 },
  { earlier: 2, ageMs: 0, request: { maxCount: 2 }, result: 'redelivery_count_reached' },
  { earlier: 0, ageMs: 0, request: { maxCount: 0 }, result: 'redelivery_count_reached' },
  { earlier: 0, ageMs: 59_999, request: { maxSeconds: 60 }, result: 1 },
  { earlier: 0, ageMs: 60_000, request: { maxSeconds: 60 }, result: 'redelivery_period_over' },
  { earlier: 0, ageMs: 0, request: { seller: 'rival' }, result: 'right_not_found' },
  { earlier: 0, ageMs: 0, request: { charge: 'chg_2' }, result: 'right_not_found' },
])(
  'after $earlier redeliveries and $ageMs ms, $request: $result',
  ({ earlier, ageMs, request, result }) => {
    const who = customer();
    const events = [...who.events, charge(who, network, { ...sale, price: '1' })];
    const ask = (more, now) =>
      redeliver(given(slices, events), who, { seller: 'shop', charge: 'chg_1', ...more }, now);
    for (let n = 0; n < earlier; n++) events.push(ask({}, 0));

    const decision = ask(request, ageMs);
    expect(decision.code ?? decision.data.count).toBe(result);
  },
);
