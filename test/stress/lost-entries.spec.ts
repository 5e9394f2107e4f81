import { eventually } from '#testing';
import { outcome, startNetwork } from '../harness/farthing.js';
import { ACH, linesOf, parseNacha, startPayouts } from '../api/payouts.js';

async function loseBankOf({ farthing }, member) {
  const { data } = (await farthing.events('BankDetailsSet')).findLast(
    (each) => each.data.member === member,
  );
  await farthing.withStores(({ vault }) => vault.erase([data.entry]));
}

const amountsIn = (file) =>
  parseNacha(file).batches.flatMap(({ entries }) => entries.map(({ amount }) => amount));

test('a member whose bank details are lost is deferred, and paid once it has entered them again', async () => {
  const network = await startPayouts();
  const { operator, sell, pay } = network;
  await sell('5');
  await loseBankOf(network, 'gazette');

  const run = await pay();
  expect([linesOf(run.payments), linesOf(run.unpaid)]).toEqual([
    ['north USD -5 nacha'],
    ['gazette USD 5 bank_details_lost'],
  ]);
  expect(amountsIn(await operator.get(`/v1/payment-runs/${run.id}/files/nacha`))).toEqual([500]);
  await operator.put('/v1/members/gazette/bank', ACH.gazette);
  expect(linesOf((await pay()).payments)).toEqual(['gazette USD 5 nacha']);
});

test("with the operator's details lost, a run orders nothing", async () => {
  const network = await startPayouts();
  await network.sell('5');
  await loseBankOf(network, undefined);
  expect(linesOf((await network.pay()).unpaid)).toEqual([
    'gazette USD 5 bank_details_lost',
    'north USD -5 bank_details_lost',
  ]);
});

test('details that are lost after the run spoil its file only until that payment is marked returned', async () => {
  const network = await startPayouts();
  const { operator, sell, pay } = network;
  await sell('5');
  const run = await pay();
  await loseBankOf(network, 'gazette');
  const file = `/v1/payment-runs/${run.id}/files/nacha`;

  expect((await operator.send('GET', file)).body).toMatchObject({
    code: 'bank_details_lost',
    detail: expect.stringContaining('payment 1-1.'),
  });
  await operator.put('/v1/payments/1-1/status', { status: 'returned' });
  expect(amountsIn(await operator.get(file))).toEqual([500]);
});

test("a user's id that is lost is reported at the start and by the audit, and comes back at its next session", async () => {
  const { farthing, operator, north, login } = await startNetwork();
  const { account } = await login();
  await north.post('/v1/cards', { value: '5', currency: 'USD' });
  await farthing.withStores(async ({ vault }) => vault.erase(await farthing.vaultIds('user:')));
  const audit = async () => {
    await operator.post('/v1/audits', {});
    return eventually(async () => {
      const { status, findings } = await operator.get('/v1/audits/latest');
      expect(status).not.toBe('running');
      return findings;
    });
  };

  await farthing.restart();
  await eventually(
    () => expect(farthing.logLines.join()).toContain('lacks 1 entry that the log names (user: 1)'),
    10_000,
  );
  expect(await operator.get('/metrics')).toContain('farthing_alert{name="vault_entries"} 1');
  expect(await audit()).toMatchObject([
    { code: 'vault_entry_missing', stream: `account-${account}` },
  ]);

  await login();
  expect((await north.get(`/v1/accounts/${account}`)).user).toBe('ann');
  expect(await audit()).toEqual([]);
});

test('a card number in a reference stays out of the log, and still credits once', async () => {
  const { farthing, north } = await startNetwork();
  const { id } = await north.post('/v1/accounts', { user: 'ann', currency: 'USD', prepaid: true });
  const topUp = (reference, amount = '5') =>
    north.post(`/v1/accounts/${id}/top-ups`, { amount, reference });

  expect(await topUp('card 4111 1111 1111 1111')).toMatchObject({
    reference: 'card 4111 1111 1111 1111',
    balance: '5.000000',
  });
  expect((await topUp('card 4111 1111 1111 1111')).balance).toBe('5.000000');
  expect(await outcome(topUp('card 4111 1111 1111 1111', '6'))).toBe('409 reference_reused');
  // Another card that ends alike.
  expect((await topUp('card 4000 0000 0006 1111')).balance).toBe('10.000000');
  expect(JSON.stringify(await farthing.events())).not.toMatch(/4111 1111|4000 0000/);
});
