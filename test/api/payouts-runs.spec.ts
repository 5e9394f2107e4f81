import { rewindWorkflows } from '#kernel/projections';
import { eventually } from '#testing';
import { outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { ACH, linesOf, OPERATOR_BANK, startPayouts } from './payouts.js';

test('a run pays each currency its own way, and changes no statement or book', async () => {
  const { operator, payoutsOf, sell, settle } = await startPayouts();
  await sell('1.239');
  await sell('2', 'EUR');
  await sell('300.5', 'JPY');
  const settlement = await settle();
  const books = () =>
    Promise.all([operator.get('/v1/settlements/1'), operator.get('/v1/trial-balance')]);
  const before = await books();
  const payouts = payoutsOf(operator);
  const run = await payouts.startPaymentRun(settlement, { leadDays: 3 });

  expect(linesOf(run.payments)).toEqual([
    'gazette EUR 2 pain.001',
    'gazette JPY 300',
    'gazette USD 1.23 nacha',
    'north EUR -2 pain.008',
    'north JPY -300',
    'north USD -1.23 nacha',
  ]);
  expect(run.payments[0].date).toBe('2030-01-04');
  expect(run.files).toEqual([
    { kind: 'nacha', payments: 2, credits: '1.230000', debits: '1.230000' },
    { kind: 'pain.001', payments: 1, credits: '2.000000', debits: '0.000000' },
    { kind: 'pain.008', payments: 1, credits: '0.000000', debits: '2.000000' },
  ]);
  expect(await payouts.markPaymentRun(run.id, { status: 'returned' })).toEqual({ marked: 6 });
  expect(await payouts.getPaymentRun(run.id)).toEqual(run);
  expect(await books()).toEqual(before);
});

test('what cannot be paid is named with its reason, and goes into a later run', async () => {
  const { operator, atlas, sell, pay } = await startPayouts({ banks: false });
  await operator.put('/v1/members/gazette/bank', ACH.gazette);
  await operator.put('/v1/members/north/bank', ACH.north);
  for (const member of ['gazette', 'north']) {
    await operator.put(`/v1/members/${member}/minimum-payouts/USD`, { amount: '10' });
  }
  await sell('4');
  await sell('1', 'USD', atlas);
  expect(linesOf((await pay()).unpaid)).toEqual([
    'atlas USD 1 no_bank_details',
    'gazette USD 4 no_operator_bank',
    'north USD -5 no_operator_bank',
  ]);
  expect(await outcome(operator.get('/v1/settlements/1/files/nacha'))).toBe('404 file_not_found');

  await operator.put('/v1/operator/bank', OPERATOR_BANK);
  const again = await operator.post('/v1/settlements/1/payment-runs', {});
  expect(linesOf([...again.payments, ...again.unpaid])).toEqual([
    'north USD -5 nacha',
    'atlas USD 1 no_bank_details',
    'gazette USD 4 below_minimum',
  ]);

  await sell('6');
  expect(linesOf((await pay()).payments)).toEqual(['gazette USD 10 nacha', 'north USD -6 nacha']);
});

test('a run takes earlier settlements only when asked to, and none twice', async () => {
  const { operator, payoutsOf, sell, settle } = await startPayouts();
  const payouts = payoutsOf(operator);
  for (const price of ['1', '2', '4', '8']) {
    await sell(price);
    await settle();
  }
  const run = async (...request) => {
    const { takes, passedOver, payments } = await payouts.startPaymentRun(...request);
    return [takes, passedOver, payments[0]?.amount];
  };

  expect(await run('2')).toEqual([['2'], 1, '2.000000']);
  expect(await run('4', { includeEarlier: true })).toEqual([['1', '3', '4'], 0, '13.000000']);
  expect(await run('2', { includeEarlier: true })).toEqual([[], 0, undefined]);
  expect((await payouts.listPaymentRuns({ settlement: '2' })).items).toMatchObject([
    { id: '1' },
    { id: '3' },
  ]);
  for (const [call, expected] of [
    [() => operator.post('/v1/settlements/5/payment-runs', {}), '404 settlement_not_found'],
    [() => operator.post('/v1/settlements/open/payment-runs', {}), '404 settlement_not_found'],
    [() => operator.get('/v1/settlements/2/files/nacha'), '404 file_not_found'],
    [() => operator.get('/v1/settlements/3/files/nacha'), '404 payment_run_not_found'],
    [() => operator.get('/v1/settlements/4/files/bacs'), '400 invalid_request'],
    [() => operator.get('/v1/payment-runs/4'), '404 payment_run_not_found'],
  ]) {
    expect([String(call), await outcome(call())]).toEqual([String(call), expected]);
  }
});

test('of runs started at once on two nodes, one has the money, and a repeat gets its answer', async () => {
  const { farthing, operator, sell, settle } = await startPayouts();
  const other = farthing.as(operator.key, await farthing.startNode());
  await sell('1');
  const path = `/v1/settlements/${await settle()}/payment-runs`;
  const runs = await Promise.all(
    ['a', 'b', 'c'].flatMap((key) => [operator.post(path, {}, key), other.post(path, {}, key)]),
  );

  expect([runs[1], runs[3], runs[5]]).toEqual([runs[0], runs[2], runs[4]]);
  expect(await farthing.events('PaymentRunCompleted')).toHaveLength(3);
  expect(linesOf((await other.get('/v1/payments')).items)).toEqual([
    'gazette USD 1 nacha',
    'north USD -1 nacha',
  ]);
  expect(await outcome(other.post(path, { leadDays: 2 }, 'a'))).toBe('422 idempotency_key_reused');
});

test('a run whose request died has no file until Farthing has finished it', async () => {
  const { farthing, operator, sell, settle } = await startPayouts();
  await sell('1');
  await settle();
  await interceptAppends(farthing, failingAt('PaymentOrdered'));
  const file = () => operator.get('/v1/settlements/1/files/nacha');

  expect(await outcome(operator.post('/v1/settlements/1/payment-runs', {}))).toBe(
    '503 store_unavailable',
  );
  expect(await outcome(file())).toBe('503 payment_run_under_way');
  await farthing.restart();
  expect(await eventually(file)).toContain(ACH.gazette.accountNumber);
  expect(await farthing.events('PaymentOrdered')).toHaveLength(2);
});

test('by schedule, one run follows each settlement made while it is on', async () => {
  const { farthing, operator, payoutsOf, sell, settle } = await startPayouts();
  const sellAndSettle = async () => (await sell('1'), settle());
  const followed = async (count) => {
    await eventually(() => operator.get(`/v1/payment-runs/${count}`));
    return (await farthing.events('PaymentRunStarted')).map(({ data }) => data.takes);
  };
  await sellAndSettle();
  await payoutsOf(operator).setPaymentSchedule({ afterEachSettlement: true });

  // No node does background work for a while, and the setting is changed meanwhile.
  await farthing.restart({}, { role: 'api' });
  for (let count = 0; count < 3; count++) await sellAndSettle();
  await operator.post('/v1/settlements/3/payment-runs', {});
  await payoutsOf(operator).setPaymentSchedule({ afterEachSettlement: true, leadDays: 2 });
  await Promise.all([farthing.startNode(), farthing.startNode()]);
  expect(await followed(3)).toEqual([[3], [2], [4]]);

  await payoutsOf(operator).setPaymentSchedule({ afterEachSettlement: false });
  await sellAndSettle();
  await payoutsOf(operator).setPaymentSchedule({ afterEachSettlement: true, leadDays: 2 });
  await farthing.withStores(({ readStore }) => rewindWorkflows(readStore));
  await sellAndSettle();
  expect(await followed(4)).toEqual([[3], [2], [4], [6]]);
  expect((await operator.get('/v1/payment-runs/4')).payments[0].date).toBe('2030-01-03');
  expect(await payoutsOf(operator).getPaymentSchedule()).toEqual({
    afterEachSettlement: true,
    leadDays: 2,
  });
});
