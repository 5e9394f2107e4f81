import { parseDecimal } from '#kernel/money';
import { parseNacha } from '../../../../../test/api/payouts.js';
import { LAST_PAYMENT_TRACE } from './formats.js';
import { nachaFile } from './nacha.js';

const account = { routingNumber: '322271627', accountNumber: '12-34', accountType: 'checking' };
const originator = {
  routingNumber: '021000021',
  accountNumber: '555',
  accountType: 'checking',
  companyId: '1987654321',
};

const fileOf = (amounts, options = {}, entryAt = () => ({})) =>
  nachaFile({
    run: 7,
    createdAt: '2030-01-18T16:45:59.000Z',
    ofDay: 26,
    date: '2030-01-22',
    name: 'Farthing Clearing & Settlement',
    originator: { ...originator, ...options },
    entries: amounts.map((amount, index) => ({
      id: `7-${index + 1}`,
      name: 'The Gazette',
      account,
      amount: parseDecimal(amount),
      trace: index + 41,
      ...entryAt(index),
    })),
  });

// Runs of the past are written by today's code. If this fails, their files have changed.
test('a file has exactly these bytes', () => {
  const options = { balanced: true, bankName: 'Some Bank', immediateOrigin: '1987654321' };
  const savings = { account: { ...account, accountType: 'savings' } };
  expect(fileOf(['12.34', '-20'], options, (index) => index === 1 && savings).split('\n')).toEqual([
    '101 021000021198765432130011816450094101Some Bank              Farthing Clearing & Set7       ',
    '5200Farthing Clearin                    1987654321CCDSETTLEMENT      300122   1021000020000001',
    '62232227162712-34            00000012347-1            The Gazette             0021000020000041',
    '63732227162712-34            00000020007-2            The Gazette             0021000020000042',
    '622021000021555              0000000766OFFSET         Farthing Clearing & Se  0021000029999001',
    '820000000300665543260000000020000000000020001987654321                         021000020000001',
    '9000001000001000000030066554326000000002000000000002000                                       ',
    ...Array(3).fill('9'.repeat(94)),
    '',
  ]);
});

test.each([
  [['1'], 220],
  [['-1'], 225],
  [['1', '-1'], 200],
])('amounts of %j make a batch of service class %i', (amounts, serviceClassCode) => {
  const [batch] = parseNacha(fileOf(amounts)).batches;
  expect(batch).toMatchObject({ serviceClassCode, footer: { serviceClassCode } });
});

test.each([
  [5, 1, 1, 161135810],
  [6, 1, 0, 193362972],
  [7, 2, 9, 225590134],
  // The sum is 12,890,864,800.
  [400, 41, 6, 2890864800],
])('%i entries fill %i blocks with %i lines of nines', (count, blockCount, nines, entryHash) => {
  const text = fileOf(Array(count).fill('0.01'));
  expect(parseNacha(text).file.footer).toMatchObject({ blockCount, entryHash, totalCredit: count });
  expect(text).toHaveLength(blockCount * 10 * 95);
  expect(text.match(/^9{94}$/gm) ?? []).toHaveLength(nines);
});

test.each([
  [['5', '-5'], []],
  [['5'], ['27 500']],
  [
    ['-99999999.99', '-0.02'],
    ['22 9999999999', '22 2'],
  ],
])('amounts of %j are offset by %j', (amounts, offsets) => {
  const [{ entries, footer }] = parseNacha(fileOf(amounts, { balanced: true })).batches;
  const added = entries.slice(amounts.length);
  expect(added.map(({ transactionCode, amount }) => `${transactionCode} ${amount}`)).toEqual(
    offsets,
  );
  expect(footer.totalDebit).toBe(footer.totalCredit);
});

test('entries are in the order of their trace numbers, also where those start again', () => {
  const text = fileOf(['1', '2'], {}, (index) => ({ trace: [LAST_PAYMENT_TRACE, 1][index] }));
  expect(parseNacha(text).batches[0].entries).toMatchObject([{ amount: 200 }, { amount: 100 }]);
});

test.each(['100000000', '0.001'])('%s is never cut to fit', (amount) => {
  expect(() => fileOf([amount])).toThrow(RangeError);
});
