import { Decimal128 } from 'mongodb';
import { MongoReadStore } from '#stores/read-models';
import { readStoreContract } from '../contracts/read-store.contract.js';
import { dropDatabase, randomDatabase, withMongoClient } from '../harness/mongo-databases.js';
import { sharedMongod } from '../harness/mongod.js';

const sales = { name: 'sales', indexes: { byAmount: ['amount'] }, amounts: ['amount'] };
const sale = (_id, amount) => ({ _id, _generation: 1, _position: 1, amount });

let url;
beforeAll(async () => {
  url = process.env.FARTHING_MONGODB_URL || (await sharedMongod()).url;
});

let database;
const open = () => new MongoReadStore(url, { database });
beforeEach(() => {
  database = randomDatabase();
});
afterEach(() => dropDatabase(url, database));

describe('the contract', () => {
  readStoreContract(() => open);
});

describe('amounts', () => {
  let store;
  beforeEach(() => (store = open()).create(sales));
  afterEach(() => store.close());

  const given = async (documents, query) => {
    await store.put(sales, documents);
    return withMongoClient(url, (client) =>
      query(client.db(database).collection('sales'), client.db(database)),
    );
  };

  test('a plain client finds flat documents with Decimal128', async () => {
    expect(await given([sale('a', '-12.340000')], (plain) => plain.find().toArray())).toEqual([
      sale('a', Decimal128.fromString('-12.340000')),
    ]);
  });

  test('an index on an amount can be paged', async () => {
    await store.put(sales, [sale('a', '1.000000'), sale('b', '1.000000'), sale('c', '2.000000')]);
    expect(
      (await store.scan(sales, { index: 'byAmount', after: ['1.000000', 'a'], limit: 5 }))
        .documents,
    ).toEqual([sale('b', '1.000000'), sale('c', '2.000000')]);
  });

  test.each([1.5, 'NaN', '1e3', '0.0000001'])('%p is refused', async (amount) => {
    await expect(store.put(sales, [sale('a', amount)])).rejects.toThrow('not a decimal');
  });

  test('a sum of amounts is exact', async () => {
    const [{ total }] = await given(
      [sale('a', '9007199254.740993'), sale('b', '0.100000'), sale('c', '0.200001')],
      (plain) => plain.aggregate([{ $group: { _id: null, total: { $sum: '$amount' } } }]).toArray(),
    );
    expect(total).toEqual(Decimal128.fromString('9007199255.040994'));
  });

  test('a deep page seeks to its start, among ties too, and sorts nothing', async () => {
    const many = Array.from({ length: 2000 }, (_, at) =>
      sale(`s${1000 + at}`, at < 1500 ? '1.000000' : '2.000000'),
    );
    const reads = await given(many, async (_, database) => {
      await database.command({ profile: 2 });
      const after = ['1.000000', 's2494'];
      const page = (await store.scan(sales, { index: 'byAmount', after, limit: 10 })).documents;
      expect(page).toEqual(many.slice(1495, 1505));
      await database.command({ profile: 0 });
      return database.collection('system.profile').find({ op: 'query' }).toArray();
    });

    expect(reads).toHaveLength(2);
    for (const { keysExamined, hasSortStage } of reads) {
      expect(keysExamined).toBeLessThanOrEqual(6);
      expect(hasSortStage).toBeFalsy();
    }
  });
});
