import { outcome } from '../harness/farthing.js';
import { ACH, linesOf, OPERATOR_BANK, SEPA, startPayouts } from './payouts.js';

test('bank details are masked in replies, and are in neither the log nor the server’s own', async () => {
  const { farthing, operator, gazette, payoutsOf, sell, pay } = await startPayouts({
    banks: false,
  });
  const payouts = payoutsOf(operator);
  const own = await payouts.setOperatorBank(OPERATOR_BANK);
  await payouts.setMemberBank('north', ACH.north);
  const set = await payouts.setMemberBank('gazette', {
    routingNumber: '011000015',
    accountNumber: '7231',
    ...SEPA.gazette,
    iban: 'fr14 2004 1010 0505 0001 3m02 606',
  });
  await sell('1');
  const run = await pay();

  expect(set).toEqual({
    version: 1,
    name: 'gazette',
    routingNumber: '****0015',
    accountNumber: '****31',
    accountType: 'checking',
    ...SEPA.gazette,
    iban: '****2606',
  });
  expect(await payoutsOf(gazette).getMemberBank('gazette')).toEqual(set);
  expect(await payouts.getOperatorBank()).toEqual(own);
  const seen = JSON.stringify([own, run, await farthing.events(), farthing.logLines]);
  const { routingNumber, accountNumber, companyId, iban } = OPERATOR_BANK;
  const secrets = [routingNumber, accountNumber, companyId, iban, ...Object.values(ACH.north)];
  expect([...secrets, SEPA.gazette.iban].filter((each) => seen.includes(each))).toEqual([]);
});

test('faulty details are refused by the name of the field, and leave nothing behind', async () => {
  const { farthing, operator } = await startPayouts({ banks: false });
  const [member, own] = ['/v1/members/north/bank', '/v1/operator/bank'];
  for (const [path, body, field] of [
    [member, {}, 'routingNumber'],
    [member, { routingNumber: '121000248' }, 'accountNumber'],
    [member, { ...ACH.north, routingNumber: '121000249' }, 'routingNumber'],
    [member, { ...ACH.north, routingNumber: 121000248 }, 'routingNumber'],
    [member, { ...ACH.north, accountNumber: '12\n34' }, 'accountNumber'],
    [member, { ...ACH.north, bic: 'ABNANL2A' }, 'iban'],
    [member, { ...ACH.north, name: '***' }, 'name'],
    [member, { ...SEPA.north, accountType: 'savings' }, 'routingNumber'],
    [member, { ...SEPA.north, iban: 'NL91ABNA0417164301' }, 'iban'],
    [member, { ...SEPA.north, bic: 'ABNA' }, 'bic'],
    [member, { ...SEPA.north, mandateId: '<a>' }, 'mandateId'],
    [member, { ...SEPA.north, mandateDate: '2030-01-02' }, 'mandateDate'],
    [own, { name: 'Farthing' }, 'routingNumber'],
    [own, { ...OPERATOR_BANK, companyId: undefined }, 'companyId'],
    [own, { ...OPERATOR_BANK, creditorId: 'DE97ZZZ09999999999' }, 'creditorId'],
  ]) {
    const reply = await operator.send('PUT', path, body);
    expect([body, reply.status, reply.body.field]).toEqual([body, 400, field]);
  }
  expect(await outcome(operator.put('/v1/members/nobody/bank', ACH.north))).toBe(
    '404 member_not_found',
  );
  expect(await outcome(operator.get(member))).toBe('404 bank_not_found');
  expect(await farthing.vaultIds('bank:')).toEqual([]);
});

test('a replaced version is erased, unless a run has used it', async () => {
  const { farthing, operator, payoutsOf, sell, pay } = await startPayouts();
  const payouts = payoutsOf(operator);
  const entries = async () => (await farthing.vaultIds('bank:')).length;

  await payouts.setMemberBank('gazette', ACH.gazette);
  await payouts.setOperatorBank(OPERATOR_BANK);
  expect(await entries()).toBe(3);

  await sell('1');
  const run = await pay();
  const file = await payouts.getPaymentRunFile(run.id, 'nacha');
  await payouts.setMemberBank('gazette', { ...ACH.gazette, accountNumber: '31415926' });
  await payouts.setOperatorBank({ ...OPERATOR_BANK, name: 'Another', balanced: true });
  await payouts.removeMemberBank('north');
  expect(await entries()).toBe(5);

  await sell('2');
  const next = await pay();
  expect([run, next].map(({ payments }) => payments[0].bankVersion)).toEqual([2, 3]);
  expect(linesOf(next.unpaid)).toEqual(['north USD -2 no_bank_details']);
  expect(await payouts.getPaymentRunFile(next.id, 'nacha')).toContain('31415926');

  farthing.advance(400 * 24 * 3600);
  await farthing.restart();
  expect(await operator.get(`/v1/settlements/${run.settlement}/files/nacha`)).toBe(file);
});

test('with the vault lost, a file is refused rather than made without somebody', async () => {
  const { farthing, operator, sell, pay } = await startPayouts();
  await sell('1');
  await pay();
  const [{ data }] = await farthing.events('PaymentOrdered');
  await farthing.withStores(({ vault }) => vault.erase([data.transfer.bankEntry]));

  for (const path of ['/v1/settlements/1/files/nacha', '/v1/members/gazette/bank']) {
    expect(await outcome(operator.get(path))).toBe('409 bank_details_lost');
  }
});

test('a member sees and sets only its own, and cannot redirect its money', async () => {
  const { gazette, north, payoutsOf, sell, pay } = await startPayouts();
  const own = payoutsOf(gazette);
  await own.setMinimumPayout('gazette', 'EUR', { amount: '5' });
  await sell('1');
  await sell('2', 'EUR');
  const { id } = await pay();

  const run = await own.getPaymentRun(id);
  expect(linesOf([...run.payments, ...run.unpaid])).toEqual([
    'gazette USD 1 nacha',
    'gazette EUR 2 below_minimum',
  ]);
  expect(run.files).toBeUndefined();
  expect(linesOf((await own.listPayments({ run: id })).items)).toEqual(['gazette USD 1 nacha']);
  expect((await own.listMinimumPayouts('gazette')).items).toEqual([
    { currency: 'EUR', amount: '5.000000' },
  ]);

  const payment = `/v1/payments/${run.payments[0].id}`;
  for (const [call, expected] of [
    [() => gazette.get(payment), 'ok'],
    [() => north.get(payment), '404 payment_not_found'],
    [() => north.get('/v1/payments?member=gazette'), '403 forbidden'],
    [() => north.get('/v1/members/gazette/bank'), '404 member_not_found'],
    [() => north.get('/v1/members/gazette/minimum-payouts'), '404 member_not_found'],
    [
      () => north.put('/v1/members/gazette/minimum-payouts/USD', { amount: '9' }),
      '404 member_not_found',
    ],
    [() => gazette.put('/v1/members/gazette/bank', ACH.north), '403 forbidden'],
    [() => gazette.put(`${payment}/status`, { status: 'returned' }), '403 forbidden'],
    [() => gazette.get('/v1/operator/bank'), '403 forbidden'],
    [() => gazette.get('/v1/settlements/1/files/nacha'), '403 forbidden'],
    [() => gazette.get('/v1/payment-runs/1/files/nacha'), '403 forbidden'],
    [() => gazette.post('/v1/settlements/1/payment-runs', {}), '403 forbidden'],
  ]) {
    expect([String(call), await outcome(call())]).toEqual([String(call), expected]);
  }
});
