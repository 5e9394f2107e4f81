import { eventually, temporaryFolder } from '#testing';
import { serve } from '../harness/cli.js';
import {
  allItems,
  countOf,
  foundNetwork,
  newLedgerEnvironment,
  outcome,
} from '../harness/farthing.js';
import { onServers } from '../harness/servers.js';

test.each([
  ['embedded stores', () => newLedgerEnvironment({})],
  ['EventStoreDB and MongoDB', onServers],
])(
  'on %s, 200 charges through two nodes against credit for 50 give 50, though one node is killed',
  async (_, stores) => {
    const [data, settings] = [temporaryFolder(), await stores()];
    const doomed = await serve(data, settings);
    const survivor = await serve(data, settings);
    const { gazette, login } = await foundNetwork(doomed);
    const { token } = await login({ credit: '6.25' });

    let retries = 0;
    const charge = async (n) => {
      const send = (node) =>
        node
          .as(gazette.key)
          .post('/v1/charges', { token, resource: `/${n}`, valueClass: 'page' }, `key-${n}`);
      let result = await outcome(send(n % 2 ? doomed : survivor)).catch(() => 'no reply');
      // It holds the lease, and dies with its first answer, while its other requests are under way.
      if (n % 2) doomed.child.kill('SIGKILL');
      while (/^(no reply|503)/.test(result) && retries++ < 2000)
        result = await outcome(send(survivor));
      return result;
    };
    const results = await Promise.all(Array.from({ length: 200 }, (_, n) => charge(n)));

    expect(countOf(results)).toEqual({ ok: 50, '402 credit_exceeded': 150 });
    expect(retries).toBeGreaterThan(0);
    const lines = await eventually(() =>
      allItems(survivor.as(gazette.key), '/v1/settlements/open/lines'),
    );
    const acknowledged = results.flatMap((result, n) => (result === 'ok' ? [`/${n}`] : []));
    expect(lines.map(({ resource }) => resource).sort()).toEqual(acknowledged.sort());
  },
);

test('when the holder of the lease is paused another takes over, and its waking does no harm', async () => {
  const [data, settings] = [temporaryFolder(), await onServers()];
  const sleeper = await serve(data, settings, ['worker']);
  await eventually(async () =>
    expect(await sleeper.as().get('/metrics')).toContain('farthing_lease_held 1'),
  );
  const node = await serve(data, settings);
  const { operator, gazette, login, buy } = await foundNetwork(node);
  const session = await login();

  for (let n = 0; n < 20; n++) {
    await buy(session);
    if (n === 10) sleeper.child.kill('SIGSTOP');
  }
  await operator.post('/v1/projections/balances/rebuilds');
  await eventually(async () =>
    expect((await operator.get('/v1/projections')).items.filter(({ rebuild }) => rebuild)).toEqual(
      [],
    ),
  );
  sleeper.child.kill('SIGCONT');
  await buy(session);

  expect(await sleeper.as().get('/metrics')).toContain('farthing_lease_held 0');
  expect((await gazette.get('/v1/balances')).items[1].balance).toBe('2.100000');
  expect((await operator.post('/v1/projections/balances/dry-runs')).count).toBe(0);
});
