import { outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { linesOf, startPayouts } from './payouts.js';
import { entriesIn, returnFile } from './return-file.js';

/** After a run with a credit of 5 to `gazette` and a debit of 5 from `north`. */
async function afterRun() {
  const network = await startPayouts();
  await network.sell('5');
  await network.pay();
  const [credit, debit] = entriesIn(await network.operator.get('/v1/settlements/1/files/nacha'));
  return { ...network, credit, debit, payouts: network.payoutsOf(network.operator) };
}

const altered = (entry, column, text) =>
  entry.slice(0, column - 1) + text + entry.slice(column - 1 + text.length);

test('a payment moves on and never back, and is owed again once it is returned', async () => {
  const { farthing, operator, payouts, sell, pay } = await afterRun();
  const mark = (request, id = '1-1') => outcome(operator.put(`/v1/payments/${id}/status`, request));

  for (const [request, expected] of [
    [{ status: 'sent' }, 'ok'],
    [{ status: 'sent' }, 'ok'],
    [{ status: 'paid', reason: 'R01' }, '400 invalid_request'],
    [{ status: 'paid' }, 'ok'],
    [{ status: 'sent' }, '409 payment_moved_on'],
    [{ status: 'returned', reason: 'account 7001234567' }, '400 invalid_request'],
    [{ status: 'returned', reason: 'R02' }, 'ok'],
    [{ status: 'returned' }, 'ok'],
    [{ status: 'paid' }, '409 payment_moved_on'],
  ]) {
    expect([request, await mark(request)]).toEqual([request, expected]);
  }
  expect(await mark({ status: 'paid' }, '1-3')).toBe('404 payment_not_found');
  expect(await payouts.getPayment('1-1')).toMatchObject({ status: 'returned', reason: 'R02' });
  expect(await farthing.events('PaymentSent')).toHaveLength(1);

  await sell('1');
  expect(linesOf((await pay()).payments)).toEqual(['gazette USD 6 nacha', 'north USD -1 nacha']);
  expect((await pay()).payments).toEqual([]);
});

test('marking a run, or one of its files, leaves alone what is paid or returned', async () => {
  const { operator, payoutsOf, sell, pay } = await startPayouts();
  const payouts = payoutsOf(operator);
  await sell('1', 'EUR');
  await sell('2');
  const { id } = await pay();
  const statuses = async () => (await payouts.listPayments()).items.map(({ status }) => status);

  await payouts.markPayment('1-2', { status: 'returned' });
  expect(await payouts.markPaymentRun(id, { status: 'paid', file: 'nacha' })).toEqual({
    marked: 1,
  });
  expect(await payouts.markPaymentRun(id, { status: 'sent' })).toEqual({ marked: 2 });
  expect(await statuses()).toEqual(['sent', 'returned', 'sent', 'paid']);
  await payouts.markPaymentRun(id, { status: 'returned' });
  expect(await statuses()).toEqual(['returned', 'returned', 'returned', 'paid']);
  for (const query of [{}, { run: id }, { member: 'north' }]) {
    const { items } = await payouts.listPayments({ status: 'paid', ...query });
    expect(linesOf(items)).toEqual(['north USD -2 nacha']);
  }
});

test('each return applies once, whatever files tell of it, on whatever nodes', async () => {
  const { farthing, operator, credit, debit, pay } = await afterRun();
  const other = farthing.as(operator.key, await farthing.startNode());
  const file = returnFile([credit, 'R03'], [debit, 'R01'], [debit, 'R01']);
  const reports = await Promise.all(
    [operator, other, operator].map((client) => client.post('/v1/return-files', file)),
  );

  expect(reports.map(({ returned }) => returned).sort()).toEqual([0, 0, 2]);
  const [gazette, north] = [
    { code: 'R03', amount: '5.000000', payment: '1-1', member: 'gazette' },
    { code: 'R01', amount: '-5.000000', payment: '1-2', member: 'north' },
  ];
  expect(reports.find(({ returned }) => returned > 0).entries).toEqual([
    { line: 3, outcome: 'returned', ...gazette },
    { line: 5, outcome: 'returned', ...north },
    { line: 7, outcome: 'already_returned', ...north },
  ]);
  expect(linesOf((await pay()).payments)).toEqual(['gazette USD 5 nacha', 'north USD -5 nacha']);

  // The same amounts are on their way to the same accounts again, and the old file is not about them.
  expect((await operator.post('/v1/return-files', file)).returned).toBe(0);
  expect((await pay()).payments).toEqual([]);
});

test('a repeat finishes an upload that died, and then gives the same answer', async () => {
  const { farthing, operator, credit, debit } = await afterRun();
  const upload = (entry) => operator.post('/v1/return-files', returnFile([entry, 'R02']), 'key');
  await interceptAppends(farthing, failingAt('PaymentReturned'));
  expect(await outcome(upload(credit))).toBe('503 store_unavailable');
  await farthing.restart();

  const report = await upload(credit);
  expect(report.returned).toBe(1);
  expect(await upload(credit)).toEqual(report);
  expect(await outcome(upload(debit))).toBe('422 idempotency_key_reused');
});

test('entries that return no payment are reported, and change nothing', async () => {
  const { farthing, operator, payouts, credit } = await afterRun();
  const stranger = altered(altered(credit, 40, 'PAYROLL'), 88, '0000777');
  const report = await payouts.uploadReturnFile(
    returnFile(
      [stranger, 'R03'],
      [altered(credit, 30, '0000000499'), 'R03'],
      [altered(credit, 13, '7001234568'), 'R03'],
      [altered(credit, 2, '27'), 'R01'],
      [credit, 'C01'],
      [credit, 'R68'],
      [credit, 'R24'],
    ),
  );

  expect(report).toMatchObject({ returned: 0, unresolved: 7 });
  expect(report.entries.map(({ outcome, member, detail }) => [outcome, member, detail])).toEqual([
    ['unknown', undefined, 'No payment has its trace number or its id.'],
    ...Array(3).fill([
      'unknown',
      undefined,
      'It names payment 1-1, whose amount or account is another.',
    ]),
    [
      'change_notified',
      'gazette',
      'The bank corrects the account number, in columns 36 to 64 of line 12.',
    ],
    ['unsupported', 'gazette', 'It dishonors or contests a return. Ask the bank.'],
    [
      'unsupported',
      'gazette',
      'It returns a duplicate. Ask the bank whether a first copy was paid.',
    ],
  ]);
  const own = await payouts.getSettlementFile('1', 'nacha');
  expect(await payouts.uploadReturnFile(own)).toMatchObject({ returned: 0, unresolved: 2 });
  expect(await outcome(operator.post('/v1/return-files'))).toBe('400 invalid_request');
  expect(await farthing.events('PaymentReturned')).toEqual([]);
});

test('a return is found by its id or its trace number, where the bank has changed the other', async () => {
  const { payouts, credit, debit, sell, pay } = await afterRun();
  await sell('5');
  await pay();
  const [later] = entriesIn(await payouts.getPaymentRunFile('2', 'nacha'));
  await payouts.removeMemberBank('north');
  const { entries } = await payouts.uploadReturnFile(
    returnFile(
      [altered(later, 80, credit.slice(79)), 'R03'],
      [altered(altered(debit, 40, '   '), 13, '00000008009876543'), 'R01'],
    ),
  );
  expect(entries).toMatchObject([
    { outcome: 'returned', payment: '2-1' },
    { outcome: 'returned', payment: '1-2' },
  ]);
});
