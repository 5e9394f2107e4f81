import { MongoClient } from 'mongodb';
import { eventually } from '#testing';
import { cleanUp, Farthing, foundNetwork, outcome, startNetwork } from '../harness/farthing.js';
import { onOwnServers, onServers } from '../harness/servers.js';

const readiness = async (farthing) => (await farthing.as().send('GET', '/health/ready')).body;
const ready = (farthing) =>
  eventually(async () => expect(await readiness(farthing)).toEqual({ status: 'ready' }));

test.each([
  ['eventStore', 'event store'],
  ['mongo', 'read store'],
])('with %s down at start, it waits, says why, and then serves', async (server, name) => {
  const servers = await onOwnServers();
  await servers[server].stop();
  const farthing = await Farthing.start(servers.settings);

  expect(await readiness(farthing)).toMatchObject({
    status: 503,
    detail: expect.stringContaining(`The ${name} is unavailable`),
  });
  expect(await outcome(farthing.operator.post('/v1/settlements', {}))).toBe(
    '503 store_unavailable',
  );
  expect(await farthing.as().get('/health/live')).toEqual({ status: 'live' });
  expect(await farthing.as().get('/metrics')).toContain('farthing_lease_held 0');

  await servers[server].restart();
  await ready(farthing);
  const { login, buy } = await foundNetwork(farthing);
  expect(await outcome(buy(await login()))).toBe('ok');
});

test('a wrong key ring is refused even when the store is reached late', async () => {
  const { eventStore, settings } = await onOwnServers();
  const farthing = await Farthing.start(settings);
  await eventStore.stop();
  await farthing.restart({ FARTHING_KEY_RING: 'f'.repeat(64) });

  await eventStore.restart();
  await expect(farthing.server.opened).rejects.toThrow('does not belong to this ledger');
});

test('charges stand once through lost replies, a frozen server and restarts', async () => {
  const { eventStore, mongo, settings } = await onOwnServers();
  const { farthing, gazette, login } = await startNetwork(settings);
  const { token } = await login();
  const charge = (key) =>
    outcome(gazette.post('/v1/charges', { token, resource: key, price: '1' }, key));

  eventStore.loseNextReply();
  expect(await charge('lost')).toBe('ok');

  eventStore.freeze();
  expect(await charge('frozen')).toBe('503 store_unavailable');
  eventStore.thaw();

  await eventStore.stop();
  expect(await charge('down')).toBe('503 store_unavailable');
  await Promise.all([eventStore.restart(), mongo.stop()]);
  await mongo.restart();
  await ready(farthing);

  for (const key of ['lost', 'frozen', 'down']) expect(await charge(key)).toBe('ok');
  const { items } = await eventually(() => gazette.get('/v1/settlements/open/lines'));
  expect(items.map(({ resource }) => resource)).toEqual(['lost', 'frozen', 'down']);
});

test.each(['FARTHING_EVENTSTORE_URL', 'FARTHING_MONGODB_URL'])(
  'with %s unset, that store is embedded and the other is not',
  async (unset) => {
    const { farthing, operator, login, buy, validate } = await startNetwork({
      ...(await onServers()),
      [unset]: '',
    });
    const session = await login({ preferences: { a: 1 } });
    await buy(session);
    await operator.post('/v1/settlements', {});
    await farthing.restart();

    expect((await validate(session)).preferences).toEqual({ a: 1 });
    expect((await operator.get('/v1/settlements/1')).statements).toHaveLength(2);
  },
);

test('a reporting tool finds amounts as Decimal128 under stable names, and the vault apart', async () => {
  const settings = await onServers();
  const { operator, north, login, buy } = await startNetwork(settings);
  const session = await login();
  await north.post(`/v1/accounts/${session.account}/top-ups`, {
    amount: '9007199254.740993',
    reference: 'r',
  });
  expect((await operator.get('/v1/trial-balance')).items[0].customers).toBe('9007199254.740993');
  await buy(session);
  await north.get(`/v1/accounts/${session.account}/purchases`);

  const client = new MongoClient(settings.FARTHING_MONGODB_URL);
  cleanUp(() => client.close());
  const { retail } = await client.db().collection('purchases').findOne({});
  expect([retail._bsontype, String(retail)]).toEqual(['Decimal128', '0.125000']);
  // A new ledger's collections are made one at a time.
  const names = await eventually(async () => {
    const listed = await client.db().listCollections({}, { nameOnly: true }).toArray();
    const found = listed.map(({ name }) => name);
    expect(found).toEqual(
      expect.arrayContaining(['balances', 'sessions', 'redelivery_rights', 'statements']),
    );
    return found;
  });
  expect(names).not.toContain('entries');
});
