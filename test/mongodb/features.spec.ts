import { BalanceCleared, clearanceOf } from '#commerce/licensing';
import { chain, chainStart, Log, systemContext } from '#kernel/ledger';
import { eventually } from '#testing';
import { startLicensing } from '../api/licensing.js';
import { issue, startPayouts } from '../api/payouts.js';
import { expectNoResendAfterDiscard } from '../api/webhooks.js';
import { allItems } from '../harness/farthing.js';
import { onMongoDb, onServers } from '../harness/servers.js';

test('a clearance of 29 digits stops no projection on MongoDB, and is settled exactly', async () => {
  const { farthing, operator, settle } = await startLicensing(await onMongoDb());
  const units = [{ code: 'TICK', rate: { amount: '999999999999', currency: 'USD' } }];
  // What 20,000 runs at the highest amount leave in a resource's book.
  const earned = {
    book: 'resource:gazette:A',
    member: 'gazette',
    resource: 'A',
    currency: 'TICK',
    balance: 2n * 10n ** 22n,
  };
  const cleared = BalanceCleared(clearanceOf(earned, { reading: 1, units, fees: [] }));
  const { event } = chain(chainStart('meters'), cleared, systemContext(farthing.now));
  await farthing.withStores(({ events }) => new Log(events).append([event]));

  const sales = '19999999999980000000000000000.000000';
  expect((await settle()).of.gazette.sales).toBe(sales);
  await eventually(async () => {
    const { items } = await operator.get('/v1/projections');
    expect(
      items.filter(
        ({ failure, lagSeconds, position }) =>
          failure || lagSeconds || position < items[0].position,
      ),
    ).toEqual([]);
  });
  expect((await operator.get('/v1/trial-balance')).items).toContainEqual(
    expect.objectContaining({ sales }),
  );
});

test('a run of several appends, on EventStoreDB and MongoDB, pays each member once', async () => {
  const { farthing, operator } = await startPayouts({ settings: await onServers() });
  const members = Array.from({ length: 210 }, (_, index) => `m${100 + index}`);
  const statements = members.map((member) => ({ member, currency: 'GBP', payable: '1.000000' }));
  await issue(farthing, 1, statements);
  const run = await operator.post('/v1/settlements/1/payment-runs', {});
  await operator.put('/v1/payment-runs/1/status', { status: 'paid' });

  expect(run.payments.map(({ member }) => member)).toEqual(members);
  expect(await allItems(operator, '/v1/payments?status=paid')).toEqual(
    run.payments.map((payment) => ({
      ...payment,
      run: '1',
      settlement: '1',
      status: 'paid',
      changedAt: run.createdAt,
    })),
  );
});

test('delivered webhooks are not sent again after the read models are discarded', async () =>
  expectNoResendAfterDiscard(await onServers()));
