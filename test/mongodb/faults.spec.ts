import { setImmediate as nextTurn } from 'node:timers/promises';
import { inspect } from 'node:util';
import { MongoNetworkError } from 'mongodb';
import { isPassingFault, SetupError, StoreUnavailable } from '#stores/drivers';
import { MongoReadStore } from '#stores/read-models';
import { eventually } from '#testing';
import { dropDatabase, withMongoClient } from '../harness/mongo-databases.js';
import { sharedMongod } from '../harness/mongod.js';
import {
  aroundNextWrite,
  beforeNextCommand,
  beforeNextWrite,
  recordCommands,
} from './driver-spies.js';

const notes = { name: 'notes', indexes: { byOwner: ['owner', 'rank'] } };
const copy = { ...notes, name: 'notes_copy' };
const note = (_id, _position = 1) => ({ _id, _generation: 1, _position, owner: 'ann', rank: 0 });
const failureOf = (promise) => promise.then(() => 'no failure').catch((error) => error);

/** For calls that are meant to run out of time. Those that are not then go through `eventually`. */
const IMPATIENT = { timeoutMs: 100 };

let mongod, store;
const opened = [];
const open = (url = mongod.url, options) =>
  opened[opened.push(new MongoReadStore(url, options)) - 1];
const everything = async (reader = store) => (await reader.scan(notes, { limit: 10 })).documents;
const everyCall = (each) => [
  each.create(notes),
  each.get(notes, ['a']),
  each.scan(notes, { limit: 1 }),
  each.put(notes, [note('a')]),
  each.compareAndPut(notes, note('a'), undefined),
  each.compareAndPut(notes, note('a'), note('a')),
  each.remove(notes, ['b'], 1),
  each.replace(notes, copy),
  each.drop(copy.name),
  each.names(),
];
const expectUnavailable = async (...calls) => {
  for (const error of await Promise.all(calls.map(failureOf))) {
    expect(error).toBeInstanceOf(StoreUnavailable);
  }
};

const monitored = (options = '') => open(`${mongod.url}/?monitorCommands=true${options}`);
const openSockets = () =>
  process.getActiveResourcesInfo().filter((kind) => kind === 'TCPSocketWrap').length;

beforeEach(async () => {
  mongod = await sharedMongod();
  store = monitored();
});
afterEach(async () => {
  await mongod.reset();
  await Promise.all(opened.splice(0).map((each) => each.close()));
  await dropDatabase(mongod.url, 'farthing');
});

describe('settings', () => {
  test.each([
    'postgres://ann:hunter2@127.0.0.1',
    'mongodb://ann:hunter2@',
    'mongodb://ann:hunter2',
    'mongodb://ann:hunter2%@127.0.0.1',
    'mongodb://ann:hunter2@127.0.0.1:port',
    'mongodb://ann:x@y/hunter2@127.0.0.1',
    'mongodb://ann:hunter2@127.0.0.1/a.b',
    'mongodb://ann:hunter2@127.0.0.1/?hunter2=1',
  ])('%s is refused without its password', async (url) => {
    const error = await failureOf((async () => open(url))());
    expect(error).toBeInstanceOf(SetupError);
    expect(inspect(error)).not.toContain('hunter2');
  });

  test('wrong credentials are named, and not shown', async () => {
    const error = await failureOf(open(mongod.url.replace('//', '//ann:hunter2@')).names());
    expect(error).toBeInstanceOf(StoreUnavailable);
    expect(error.message).toContain('refused the credentials');
    expect(inspect(error, { depth: 10 })).not.toContain('hunter2');
  });

  test.each([
    { path: '', database: undefined, used: 'farthing' },
    { path: '/?appName=a', database: undefined, used: 'farthing' },
    { path: '/test', database: undefined, used: 'test' },
    { path: '/books', database: 'other', used: 'other' },
  ])('path $path with database $database uses $used', async ({ path, database, used }) => {
    await open(mongod.url + path, { database }).create({ name: 'here' });
    const found = await withMongoClient(mongod.url, (client) => client.db(used).collections());
    expect(found.map(({ collectionName }) => collectionName)).toEqual(['here']);
    await dropDatabase(mongod.url, used);
  });

  test('no URL weakens reads or writes', async () => {
    const reads = 'readPreference=secondary&readPreferenceTags=a:b&maxStalenessSeconds=90';
    const lax = monitored(`&${reads}&readConcernLevel=local&w=0&journal=false`);
    await lax.create(copy);
    const commands = recordCommands();
    await lax.create({ name: 'bare' });
    await Promise.all(everyCall(lax));

    expect(commands.length).toBeGreaterThan(10);
    for (const command of commands) {
      expect(command.$readPreference?.mode ?? 'primary').toBe('primary');
      if (command.find) expect(command.readConcern.level).toBe('majority');
      else if (!command.listCollections && !command.listIndexes) {
        expect(command.writeConcern).toMatchObject({ w: 'majority', j: true });
      }
    }
  });

  test('a read asks to see what earlier calls did', async () => {
    await store.put(notes, [note('a')]);
    const commands = recordCommands();
    await everything();
    await store.put(notes, [note('b')]);
    await everything();
    const [first, last] = [commands[0], commands.at(-1)].map((each) => each.readConcern);
    expect(last.afterClusterTime.greaterThan(first.afterClusterTime)).toBe(true);
  });
});

describe('an absent server', () => {
  test('one that was down at the start is found later', async () => {
    await mongod.stop();
    const early = open(mongod.url, IMPATIENT);
    await expectUnavailable(...everyCall(early));
    await mongod.restart();
    await eventually(() => early.put(notes, [note('a')]));
    expect(await everything()).toEqual([note('a')]);
  });

  test('a write that was given up is not sent after a restart', async () => {
    const writer = open(mongod.url, IMPATIENT);
    await eventually(() => writer.put(notes, [note('a')]));
    mongod.freeze();
    await expectUnavailable(writer.compareAndPut(notes, note('late'), undefined));
    await mongod.restart();
    await eventually(() => writer.put(notes, [note('b')]));
    expect(await everything()).toEqual([note('a'), note('b')]);
  });

  test.each([0, 1, 2])('calls fail as unavailable %d turns after it stops', async (turns) => {
    const caller = open(mongod.url, IMPATIENT);
    await eventually(() => Promise.all(everyCall(caller)));
    // The driver's error depends on how much it has noticed of its sockets' end.
    await mongod.stop();
    for (let turn = 0; turn < turns; turn++) await nextTurn();
    await expectUnavailable(...everyCall(caller));
  });

  test('every call to a frozen server ends, and works once it thaws', async () => {
    const caller = open(mongod.url, { timeoutMs: 50 });
    await eventually(() => caller.put(notes, [note('a')]));
    mongod.freeze();
    await expectUnavailable(...everyCall(caller));
    mongod.thaw();
    expect(await eventually(() => everything(caller))).toEqual([note('a')]);
  });

  test('closing ends the calls under way, and leaves no connection to a frozen server', async () => {
    const before = openSockets();
    const stores = [open(mongod.url, IMPATIENT), open(mongod.url, IMPATIENT)];
    await eventually(() => stores[0].names());
    mongod.freeze();
    const ended = expectUnavailable(...stores.flatMap(everyCall));
    await Promise.all(stores.map((each) => each.close()));
    await ended;
    await expectUnavailable(...stores.flatMap(everyCall));
    await eventually(() => expect(openSockets()).toBeLessThanOrEqual(before));
  });
});

describe('making collections', () => {
  const named = (name) => ({ ...notes, name });

  test("one waits for another, and is not failed by that one's own fault", async () => {
    const commands = recordCommands();
    await mongod.failNext('createIndexes', 67);
    const made = ['a', 'b', 'c'].map((name) =>
      failureOf(store.create(named(name))).then(() => commands.length),
    );
    expect(await Promise.all(made)).toEqual([1, 2, 3]);
    expect((await store.names()).sort()).toEqual(['b', 'c']);
  });

  test('an outage fails those behind it at once, and not those that come later', async () => {
    const commands = recordCommands();
    await mongod.failNext('createIndexes', 14031);
    await expectUnavailable(store.create(named('a')), store.create(named('b')));
    expect(commands).toHaveLength(1);
    await store.create(named('b'));
    expect(await store.names()).toEqual(['b']);
  });
});

describe('a lost reply', () => {
  test('does not turn a compare-and-put that won into one that lost', async () => {
    await store.create(notes);
    await mongod.loseNextReply();
    expect(await store.compareAndPut(notes, note('a', 1), undefined)).toBe(true);
    await mongod.loseNextReply();
    expect(await store.compareAndPut(notes, note('a', 2), note('a', 1))).toBe(true);
    expect(await everything()).toEqual([note('a', 2)]);
  });

  test('leaves the outcome open where writes are not retried', async () => {
    const plain = open(`${mongod.url}/?retryWrites=false`);
    aroundNextWrite(async (write) => {
      await write();
      throw new MongoNetworkError('connection closed');
    });
    await expectUnavailable(plain.compareAndPut(notes, note('a'), undefined));
    expect(await everything(plain)).toEqual([note('a')]);
  });
});

describe('errors', () => {
  const COLLIDING = [note('a'), note('a'), note('b')];

  test.each([
    { why: 'no primary', code: 10107 },
    { why: 'a full disk', code: 14031 },
    { why: 'a missing role', code: 13 },
    { why: 'an interruption', code: 11601 },
  ])('$why makes a put unavailable', async ({ code }) => {
    // It fails twice, since the driver repeats some of these writes once.
    const data = { failCommands: ['insert'], errorCode: code };
    await mongod.admin({ configureFailPoint: 'failCommand', mode: { times: 2 }, data });
    await expectUnavailable(store.put(notes, COLLIDING));
  });

  test('so does an interruption behind a collision', async () => {
    aroundNextWrite((write) =>
      write().catch((error) => {
        error.writeErrors = [...error.writeErrors, { index: 2, code: 11601 }];
        throw error;
      }),
    );
    await expectUnavailable(store.put(notes, COLLIDING));
  });

  test('and no majority beside a collision', async () => {
    await mongod.failNextWriteConcern('insert');
    await expectUnavailable(store.put(notes, COLLIDING));
  });

  test("a socket's own error passes, and a buffer's does not", () => {
    const nodeError = (code) => Object.assign(new Error(code), { code });
    expect(isPassingFault(nodeError('EPIPE'))).toBe(true);
    expect(isPassingFault(nodeError('ERR_OUT_OF_RANGE'))).toBe(false);
  });

  test('a collision does not hide a refused document behind it', async () => {
    await withMongoClient(mongod.url, (client) =>
      client.db('farthing').createCollection('notes', { validator: { _id: { $ne: 'b' } } }),
    );
    const error = await failureOf(store.put(notes, COLLIDING));
    expect(error).toMatchObject({ name: 'MongoServerError', code: 121 });
  });

  test('a compare-and-put that no majority confirmed has neither won nor lost', async () => {
    await store.put(notes, [note('a')]);
    await mongod.failNextWriteConcern('insert');
    await expectUnavailable(store.compareAndPut(notes, note('a'), undefined));
    await mongod.failNextWriteConcern('update');
    await expectUnavailable(store.compareAndPut(notes, note('a', 2), note('a')));
  });

  test.each([16.5, 20])('a document of %d MiB is at fault, not the store', async (mebibytes) => {
    const huge = { ...note('a'), text: 'x'.repeat(mebibytes * 2 ** 20) };
    const error = await failureOf(store.put(notes, [huge]));
    expect(error.message).toBeDefined();
    expect(error).not.toBeInstanceOf(StoreUnavailable);
  });

  test('an object is never taken for an operator, nor a missing value for any', async () => {
    const any = { $gt: '' };
    const scan = (options) => store.scan(notes, { index: 'byOwner', limit: 1, ...options });
    for (const call of [
      () => store.get(notes, [any]),
      () => store.remove(notes, ['a'], any),
      () => store.put(notes, [note(any)]),
      () => store.compareAndPut(notes, note('a'), { ...note('a'), _position: any }),
      () => scan({ equal: [any] }),
      () => scan({ equal: [undefined] }),
    ]) {
      await expect(call()).rejects.toThrow(TypeError);
    }
  });
});

describe('races', () => {
  test.each([
    { rival: 1, left: 2 },
    { rival: 3, left: 3 },
  ])('an insert at 2 that loses to one at $rival leaves $left', async ({ rival, left }) => {
    beforeNextWrite(() => open().put(notes, [note('a', rival)]));
    await store.put(notes, [note('a', 2)]);
    expect(await everything()).toEqual([note('a', left)]);
  });

  test('a later copy that arrives during a put stays', async () => {
    await store.put(notes, [note('a', 1)]);
    beforeNextWrite(() => open().put(notes, [note('a', 3)]));
    await store.put(notes, [note('a', 2)]);
    expect(await everything()).toEqual([note('a', 3)]);
  });

  test('a put outlives the removal of the copy that it saw, and a collision', async () => {
    await store.put(notes, [note('a', 1)]);
    beforeNextWrite(() => open().remove(notes, ['a'], 1));
    await store.put(notes, [note('a', 2)]);
    expect(await everything()).toEqual([note('a', 2)]);

    // A later copy makes the write collide, and is gone again before the next round.
    aroundNextWrite(async (write) => {
      await open().put(notes, [note('a', 4)]);
      return write().finally(() => open().remove(notes, ['a'], 1));
    });
    await store.put(notes, [note('a', 3)]);
    expect(await everything()).toEqual([note('a', 3)]);
  });

  test('a read that a rename kills is made again', async () => {
    await store.put(notes, [note('a')]);
    await mongod.failNext('find', 175);
    expect(await everything()).toEqual([note('a')]);
  });

  test.each([[[]], [[note('stray')]]])(
    'a swap that comes second changes nothing, after a put of %j',
    async (strays) => {
      await store.create(copy);
      await store.put(copy, [note('built')]);
      beforeNextCommand(async () => {
        const other = open();
        await other.replace(notes, copy);
        await other.put(copy, strays);
      });
      await store.replace(notes, copy);
      expect(await everything()).toEqual([note('built')]);
    },
  );

  test('a swap that no majority confirmed is not reported as done', async () => {
    await store.create(copy);
    await mongod.failNextWriteConcern('renameCollection');
    await expectUnavailable(store.replace(notes, copy));
  });
});

test('a deep page looks at no more documents than it gives', async () => {
  await store.create(notes);
  await store.put(
    notes,
    Array.from({ length: 900 }, (_, n) => ({ ...note(`n${n + 100}`), rank: Math.floor(n / 300) })),
  );
  const before = await mongod.examined();
  const scan = { index: 'byOwner', equal: ['ann'], above: -1, after: [1, 'n697'], limit: 4 };
  const page = (await store.scan(notes, scan)).documents;
  expect(page.map(({ _id }) => _id)).toEqual(['n698', 'n699', 'n700', 'n701']);
  expect((await mongod.examined()) - before).toBe(4);
});
