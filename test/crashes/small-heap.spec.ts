import { eventually, temporaryFolder } from '#testing';
import { run, serve, succeed } from '../harness/cli.js';
import { allItems, foundNetwork, newLedgerEnvironment } from '../harness/farthing.js';

const smallLedger = () => [
  temporaryFolder(),
  { ...newLedgerEnvironment({}), NODE_OPTIONS: '--max-old-space-size=384' },
];
const nameOf = (n) => String(n).padStart(64, 'r');

test('700 changes of a very large resource are settled, rebuilt, listed, audited and restored under a heap of 384 MB', async () => {
  const [data, settings] = smallLedger();
  let node = await serve(data, settings);
  const { gazette, operator } = await foundNetwork(node);
  const names = Array.from({ length: 1000 }, (_, n) => nameOf(n));
  for (const id of names) await gazette.post('/v1/resources', { id, currency: 'USD' });
  const range = { min: '100000000000', max: '999999999999' };
  const terms = {
    currency: 'USD',
    mayUse: names,
    accepts: names.map((resource) => ({ resource, ...range })),
  };
  await gazette.post('/v1/resources', { id: 'large', ...terms });
  for (let count = 0; count < 700; count++) await gazette.put('/v1/resources/large', terms);
  await operator.post('/v1/settlements', {});
  await node.stop('SIGTERM');

  await succeed(['rebuild', '--data', data, '--discard'], settings);
  node = await serve(data, settings);
  await eventually(() => node.operator.get('/v1/settlements/1'));
  expect(await allItems(node.operator, '/v1/events?type=ResourceDefined&limit=1000')).toHaveLength(
    1701,
  );
  expect((await run(['audit', '--data', data], settings)).stdout).toContain('The audit passed');
  await succeed(['backup', '--data', data, `${data}/backup`], settings);
  await succeed(['restore', '--data', temporaryFolder(), `${data}/backup`], settings);
}, 600_000);

test('four reports at once over 10,000 long resources are answered under a heap of 384 MB', async () => {
  const node = await serve(...smallLedger());
  const { gazette, operator, login } = await foundNetwork(node);
  const { token } = await login();
  const resourceOf = (n) => `/${n}`.padEnd(8000, 'x');
  for (let from = 0; from < 10_000; from += 100) {
    const items = Array.from({ length: 100 }, (_, n) => ({
      token,
      resource: resourceOf(from + n),
      price: '1',
    }));
    await gazette.post('/v1/charges/batch', { items });
  }
  await eventually(() => operator.get('/v1/audience'), 120_000);

  const reports = await Promise.all(
    [operator, operator, gazette, gazette].map((each) =>
      each.get('/v1/audience?by=resource&limit=1'),
    ),
  );
  for (const { total, items } of reports)
    expect([total.accesses, items[0].resource]).toEqual([10_000, resourceOf(0)]);
}, 600_000);
