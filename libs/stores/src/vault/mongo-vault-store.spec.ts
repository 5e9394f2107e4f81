import { StoreUnavailable } from '#stores/drivers';
import { eventually } from '#testing';
import { vaultStoreContract } from '../../../../test/contracts/vault-store.contract.js';
import {
  dropDatabase,
  MongoDouble,
  ON_REAL_MONGODB,
  randomDatabase,
  REAL_MONGODB_URL,
  withMongoClient,
} from '../../../../test/doubles/mongodb/index.js';
import { MongoVaultStore } from './mongo-vault-store.js';

const entry = (id, fields = {}) => ({ id, keyId: 'k1', sealed: 'c2VhbGVk', ...fields });

let double;
beforeEach(async () => {
  double = await MongoDouble.start();
});
afterEach(() => double.stop());

describe('the contract on the double', () => {
  vaultStoreContract(() => () => new MongoVaultStore(double.url));
});

(REAL_MONGODB_URL ? describe : describe.skip)(`the contract ${ON_REAL_MONGODB}`, () => {
  let database;
  vaultStoreContract(() => {
    database = randomDatabase();
    return () => new MongoVaultStore(REAL_MONGODB_URL, { database });
  });
  afterEach(() => dropDatabase(REAL_MONGODB_URL, `${database}_vault`));
});

describe('on the double', () => {
  let store;
  const open = (options) => (store = new MongoVaultStore(`${double.url}/books`, options));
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
    await dropDatabase(double.url, 'books');
    const found = await withMongoClient(double.url, (client) =>
      client.db('books_vault').collection('entries').find().toArray(),
    );
    expect(found).toEqual([{ _id: 'a', keyId: 'k1', sealed: 'c2VhbGVk' }]);
  });

  test('a server that was down at the start gets its indexes later', async () => {
    await double.stop();
    open({ timeoutMs: 100 });
    await everyCallFails();
    await double.restart();

    const others = Array.from({ length: 20 }, (_, n) => entry(`a${n}`, { expiresAt: 99 }));
    await eventually(() => store.put([...others, entry('z', { keyId: 'k2', expiresAt: 1 })]));
    const before = double.examined;
    expect(await eventually(() => store.sealedBy('k2', 5))).toHaveLength(1);
    await eventually(() => store.eraseExpired(1));
    expect(double.examined - before).toBeLessThan(others.length);
  });

  test('every call to a frozen server ends, and works once it thaws', async () => {
    open({ timeoutMs: 100 });
    await eventually(() => store.eraseExpired(0));
    await eventually(() => store.put([entry('a')]));
    double.freeze();
    await everyCallFails();
    double.thaw();
    expect(await eventually(() => store.get(['a']))).toEqual([entry('a')]);
  });

  test('a put gets over a lost reply, and a race to insert', async () => {
    double.loseNextReply('update');
    await open().put([entry('a')]);
    double.failNext('update', 11000, { statement: 0 });
    await store.put([entry('b')]);
    expect(await store.list('', 5)).toEqual([entry('a'), entry('b')]);
  });

  test('a write that no majority confirmed is not reported as durable', async () => {
    double.failNext('update', 64, { writeConcern: true });
    await expect(open().put([entry('a')])).rejects.toThrow(StoreUnavailable);
    double.failNext('delete', 64, { writeConcern: true });
    await expect(store.erase(['a'])).rejects.toThrow(StoreUnavailable);
  });

  test('an object is never taken for an operator', async () => {
    await open().put([entry('a')]);
    await expect(store.sealedBy({ $gt: '' }, 1)).rejects.toThrow(TypeError);
    await expect(store.put([entry({ $gt: '' })])).rejects.toThrow(TypeError);
    await expect(store.erase([{ $gt: '' }])).rejects.toThrow(TypeError);
  });
});
