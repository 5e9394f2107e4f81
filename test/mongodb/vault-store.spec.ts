import { StoreUnavailable } from '#stores/drivers';
import { MongoVaultStore } from '#stores/vault';
import { eventually } from '#testing';
import { vaultStoreContract } from '../contracts/vault-store.contract.js';
import { dropDatabase, randomDatabase, withMongoClient } from '../harness/mongo-databases.js';
import { sharedMongod } from '../harness/mongod.js';
import { aroundNextWrite } from './driver-spies.js';

const entry = (id, fields = {}) => ({ id, keyId: 'k1', sealed: 'c2VhbGVk', ...fields });

let mongod, database;
beforeEach(async () => {
  [mongod, database] = [await sharedMongod(), randomDatabase()];
});
afterEach(() => mongod.reset());

describe('the contract', () => {
  const url = () => process.env.FARTHING_MONGODB_URL || mongod.url;
  vaultStoreContract(() => () => new MongoVaultStore(url(), { database }));
  afterEach(() => dropDatabase(url(), `${database}_vault`));
});

describe('faults', () => {
  let store;
  const open = (options) => (store = new MongoVaultStore(`${mongod.url}/${database}`, options));
  const everyCallFails = () =>
    Promise.all(
      [
        store.put([entry('a')]),
        store.get(['a']),
        store.reseal(entry('a'), 'b2xk'),
        store.extend('a', 1),
        store.erase(['b']),
        store.eraseExpired(1),
        store.list('', 1),
        store.sealedBy('k1', 1),
      ].map((call) => expect(call).rejects.toThrow(StoreUnavailable)),
    );
  afterEach(() => store.close());

  test("dropping the read models' database leaves the vault", async () => {
    await open().put([entry('a')]);
    await dropDatabase(mongod.url, database);
    const found = await withMongoClient(mongod.url, (client) =>
      client.db(`${database}_vault`).collection('entries').find().toArray(),
    );
    expect(found).toEqual([{ _id: 'a', keyId: 'k1', sealed: 'c2VhbGVk' }]);
  });

  test('a server that was down at the start gets its indexes later', async () => {
    await mongod.stop();
    open({ timeoutMs: 100 });
    await everyCallFails();
    await mongod.restart();

    const others = Array.from({ length: 20 }, (_, n) => entry(`a${n}`, { expiresAt: 99 }));
    await eventually(() => store.put([...others, entry('z', { keyId: 'k2', expiresAt: 1 })]));
    const before = await mongod.examined();
    expect(await eventually(() => store.sealedBy('k2', 5))).toHaveLength(1);
    await eventually(() => store.eraseExpired(1));
    expect((await mongod.examined()) - before).toBeLessThan(others.length);
  });

  test('every call to a frozen server ends, and works once it thaws', async () => {
    open({ timeoutMs: 100 });
    await eventually(() => store.eraseExpired(0));
    await eventually(() => store.put([entry('a')]));
    mongod.freeze();
    await everyCallFails();
    mongod.thaw();
    expect(await eventually(() => store.get(['a']))).toEqual([entry('a')]);
  });

  test('a put gets over a lost reply, and a race to insert', async () => {
    await open().eraseExpired(0);
    await mongod.loseNextReply();
    await store.put([entry('a')]);
    // The server's own refusal of a duplicate takes the place of the first write.
    aroundNextWrite(() =>
      withMongoClient(mongod.url, (client) =>
        client
          .db(`${database}_vault`)
          .collection('entries')
          .insertMany([{ _id: 'a' }]),
      ),
    );
    await store.put([entry('b')]);
    expect(await store.list('', 5)).toEqual([entry('a'), entry('b')]);
  });

  test('a write that no majority confirmed is not reported as durable', async () => {
    await mongod.failNextWriteConcern('update');
    await expect(open().put([entry('a')])).rejects.toThrow(StoreUnavailable);
    await mongod.failNextWriteConcern('delete');
    await expect(store.erase(['a'])).rejects.toThrow(StoreUnavailable);
  });

  test('an object is never taken for an operator', async () => {
    await open().put([entry('a')]);
    await expect(store.sealedBy({ $gt: '' }, 1)).rejects.toThrow(TypeError);
    await expect(store.put([entry({ $gt: '' })])).rejects.toThrow(TypeError);
    await expect(store.erase([{ $gt: '' }])).rejects.toThrow(TypeError);
  });
});
