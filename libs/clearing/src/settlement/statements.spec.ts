import { parseDecimal, posting } from '#kernel/money';
import { given } from '#testing';
import { issueStatements, settlementSlice } from './settlement.js';
import { Tally } from './statements.js';

const move = (from, to, amount, currency = 'USD') =>
  posting(from, to, parseDecimal(amount), currency);
const sale = (home, seller, amount, currency) =>
  move(`member:${home}:purchases`, `member:${seller}:sales`, amount, currency);
const brief = (tally) =>
  tally.statements().map((each) => [each.member, each.currency, each.payable, each.carriedOut]);

test('payable is cut toward zero to the minor unit, and the rest is carried', () => {
  const tally = new Tally().add([sale('a', 'a-b', '1.239'), sale('a', 'a-b', '5.5', 'JPY')]);
  expect(brief(tally)).toEqual([
    ['a', 'JPY', '-5.000000', '-0.500000'],
    ['a', 'USD', '-1.230000', '-0.009000'],
    ['a-b', 'JPY', '5.000000', '0.500000'],
    ['a-b', 'USD', '1.230000', '0.009000'],
  ]);
});

test('a remainder alone gives a statement, and a top-up alone does not', () => {
  const tally = new Tally().add([move('member:c:funding', 'customer:c:acc', '10')]);
  tally.carry({ member: 'a', currency: 'USD', carriedOut: '0.004000' });
  tally.carry({ member: 'b', currency: 'USD', carriedOut: '0.000000' });
  expect(brief(tally)).toEqual([['a', 'USD', '0.000000', '0.004000']]);
});

test('no statement is issued from nets that do not sum to zero', () => {
  const tally = new Tally().add([move('customer:a:acc', 'member:b:sales', '1')]);
  expect(() => tally.statements()).toThrow('The nets in USD sum to 1.000000');
});

test('many statements are issued in several appends, each once', () => {
  const statements = new Tally()
    .add(Array.from({ length: 600 }, (_, n) => sale('home', `s${n}`, '1')))
    .statements();
  const events = [];
  const sizes = [];
  do {
    const next = issueStatements(given([settlementSlice], events), statements, { settlement: 1 });
    events.push(...next);
    sizes.push(next.length);
  } while (sizes.at(-1) > 0);

  expect(sizes).toEqual([250, 250, 102, 0]);
  expect(events.map(({ type, data }) => data.member ?? type)).toEqual([
    ...statements.map(({ member }) => member),
    'SettlementCompleted',
  ]);
});
