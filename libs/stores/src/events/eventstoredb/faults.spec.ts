import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import { StoreUnavailable } from '#stores/drivers';
import { eventually } from '#testing';
import { EventStoreDbDouble } from '../../../../../test/doubles/eventstoredb/index.js';
import { LOG_START, NO_STREAM, RevisionConflict } from '../event-store.js';
import { EventStoreDbStore } from './eventstoredb-store.js';

/** For tests that wait for a timeout. What must succeed under it is tried until it does. */
const IMPATIENT = { timeoutMs: 100 };

let double;
const cleanups = [];

function open(url = double.url, options = {}) {
  const store = new EventStoreDbStore(url, { timeoutMs: 30_000, ...options });
  cleanups.push(() => store.close());
  return store;
}

async function started(starting) {
  const node = await starting;
  cleanups.push(() => node.stop());
  return node;
}

const newAppend = (stream = 'a', count = 2) => ({
  stream,
  expectedRevision: NO_STREAM,
  events: Array.from({ length: count }, () => ({
    id: randomUUID(),
    type: 'Noted',
    data: {},
    metadata: {},
  })),
});
const stored = (stream = 'a') => open().readStream(stream, 0, 100);

async function expectUnavailable(store, append = newAppend()) {
  const results = await Promise.allSettled([
    store.append(append),
    store.readStream('a', 0, 1),
    store.readAll(LOG_START, 1),
    store.head(),
  ]);
  expect(results.map(({ reason }) => reason?.name)).toEqual(Array(4).fill('StoreUnavailable'));
  return results.map(({ reason }) => reason);
}

beforeEach(async () => (double = await started(EventStoreDbDouble.start())));
afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));

describe.each(['esdb', 'esdb+discover'])('over %s://', (scheme) => {
  const url = () => double.url.replace('esdb', scheme);

  test('a server that was down at the start is used as soon as it is up', async () => {
    await double.stop();
    const store = open(url());
    await expectUnavailable(store);

    await double.restart();
    await store.append(newAppend());
    expect(await store.readStream('a', 0, 10)).toHaveLength(2);
  });

  test('a restart loses nothing', async () => {
    const [store, append] = [open(url()), newAppend()];
    await store.append(append);
    await double.stop();
    await expectUnavailable(store);

    await double.restart();
    await store.append(append);
    expect(await store.readStream('a', 0, 10)).toMatchObject(append.events);
  });

  test.each(['before', 'after'])('a freeze %s the first call ends every call', async (when) => {
    const [store, append] = [open(url(), IMPATIENT), newAppend()];
    if (when === 'after') await eventually(() => store.head());
    double.freeze();
    await expectUnavailable(store, append);
    await eventually(() => expect(double.openCalls).toBe(0));

    double.thaw();
    await eventually(() => store.append(append));
    expect(await stored()).toMatchObject(append.events);
  });
});

describe('an append of unknown outcome', () => {
  test.each(['broken call', 'ended call', 'server timeout', 'silence'])(
    'is written once when its reply is lost to a %s',
    async (loss) => {
      const [store, append] = [open(double.url, loss === 'silence' ? IMPATIENT : {}), newAppend()];
      await eventually(() => store.head());
      double.loseNextReply(loss);
      await expect(store.append(append)).rejects.toThrow(StoreUnavailable);

      await eventually(() => store.append(append));
      expect(await stored()).toMatchObject(append.events);
    },
  );

  test('is written by the second sending if the first failed', async () => {
    const [store, append] = [open(), newAppend()];
    double.failNextAppend();
    await expect(store.append(append)).rejects.toThrow(StoreUnavailable);
    expect(await stored()).toEqual([]);

    await store.append(append);
    expect(await stored()).toMatchObject(append.events);
  });

  test('is not doubled when the first sending lands after the second', async () => {
    const [store, append] = [open(), newAppend()];
    const land = double.delayNextAppend();
    await expect(store.append(append)).rejects.toThrow(StoreUnavailable);
    await store.append(append);
    land();
    expect(await stored()).toMatchObject(append.events);
  });

  test('is no repeat when a rival took its place', async () => {
    const [store, append, rival] = [open(), newAppend(), newAppend()];
    const land = double.delayNextAppend();
    await expect(store.append(append)).rejects.toThrow(StoreUnavailable);
    await store.append(rival);
    land();
    await expect(store.append(append)).rejects.toThrow(RevisionConflict);
    expect(await stored()).toMatchObject(rival.events);
  });

  test('does not fail the appends beside it', async () => {
    const store = open();
    double.delayNextAppend();
    const results = await Promise.allSettled(['a', 'b'].map((s) => store.append(newAppend(s))));
    expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test('stops the appends that were to follow it in order', async () => {
    double.delayNextAppend();
    await expect(open().appendInOrder([newAppend('a'), newAppend('b')])).rejects.toThrow(
      StoreUnavailable,
    );
    expect(await stored('b')).toEqual([]);
  });
});

describe('a read', () => {
  test('that breaks halfway is not taken for a shorter stream', async () => {
    const store = open();
    await store.append(newAppend('a', 5));
    double.breakNextRead(3);
    await expect(store.readStream('a', 0, 10)).rejects.toThrow(StoreUnavailable);
    expect(await store.readStream('a', 0, 10)).toHaveLength(5);
  });

  test('that makes progress may outlast the time limit', async () => {
    await open().append(newAppend('a', 30));
    const store = open(double.url, IMPATIENT);
    double.slowReads(5);
    expect(await eventually(() => store.readStream('a', 0, 30))).toHaveLength(30);
  });

  test.each([1, 2, 3])("in pages of %d gets past another writer's transaction", async (limit) => {
    const store = open();
    await store.append(newAppend('a', 1));
    double.log.writeTransaction('legacy', 5);
    await store.append(newAppend('b', 3));
    double.log.writeTransaction('legacy', 5);

    const [names, head] = [[], await store.head()];
    for (let after = LOG_START; after < head;) {
      const { events, end } = await store.readAll(after, limit);
      expect(end).toBeGreaterThan(after);
      names.push(...events.map(({ stream, revision }) => stream + revision));
      after = end;
    }
    expect(names).toEqual(['a0', 'b0', 'b1', 'b2']);
  });
});

describe('in a cluster', () => {
  let follower, url;
  beforeEach(async () => {
    follower = await started(double.startFollower());
    url = `${EventStoreDbDouble.urlOf(double, follower)}&nodePreference=follower`;
  });

  test('a follower sends reads and appends on to the leader', async () => {
    const store = open(follower.url);
    follower.breakNextRead();
    follower.failNextAppend();
    await Promise.all([store.head(), store.append(newAppend())]);
    expect(await stored()).toHaveLength(2);
  });

  test('a frozen follower delays nothing, whatever node the URL prefers', async () => {
    follower.freeze();
    expect(await open(url).readStream('a', 0, 1)).toEqual([]);
  });

  test('a change of leader fails no call', async () => {
    const store = open(url);
    await store.append(newAppend('a'));
    follower.lead();
    await Promise.all([store.append(newAppend('b')), store.head()]);
    await eventually(() => expect(double.openCalls).toBe(0));
  });

  test.each(['stop', 'freeze'])('after a %s of the leader, the next is found', async (fault) => {
    const store = open(url, IMPATIENT);
    const [before, after] = [newAppend('a'), newAppend('b')];
    await eventually(() => store.append(before));
    await double[fault]();
    follower.lead();
    await eventually(() => store.append(after));
  });

  test('nothing is read or written while no node leads', async () => {
    const store = open(url);
    await store.head();
    double.resign();
    await expectUnavailable(store);
    await expectUnavailable(store);

    follower.lead();
    await store.append(newAppend());
  });
});

test("one server's death does not touch the appends that wait for another", async () => {
  const dying = await started(EventStoreDbDouble.start());
  double.freeze();
  dying.freeze();
  const appending = Promise.allSettled(
    [open(), open(dying.url)].map((store) => store.append(newAppend())),
  );
  await eventually(() => expect([double.openCalls, dying.openCalls]).toEqual([1, 1]));
  await dying.stop();
  await expectUnavailable(open(dying.url));
  double.thaw();
  expect((await appending).map(({ status }) => status)).toEqual(['fulfilled', 'rejected']);
});

test.each(['true', 'false'])('a silent server is left no socket, with tls=%s', async (tls) => {
  const sockets = [];
  const server = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.push(socket.on('error', () => {}).resume());
  });
  cleanups.push(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const store = open(`esdb://127.0.0.1:${server.address().port}?tls=${tls}`, IMPATIENT);
  await expectUnavailable(store);

  // A half-closed socket would take these writes, and only a closed one refuses them.
  await eventually(() => {
    for (const socket of sockets) if (socket.readableEnded) socket.write('?');
    expect(new Set(sockets.map(({ destroyed }) => destroyed))).toEqual(new Set([true]));
  });
});

test('wrong credentials are named as the cause, but not repeated', async () => {
  const store = open(double.url.replace('//', '//admin:hunter2@'));
  double.refuseCredentials();
  for (const error of await expectUnavailable(store)) {
    expect(error.message).toContain('refused the credentials');
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
  }
  double.refuseCredentials(false);
  await store.append(newAppend());
});

test('closing lets an append finish, leaves no call open, and refuses further work', async () => {
  const store = open();
  await Promise.all([store.append(newAppend()), store.close()]);
  await eventually(() => expect(double.openCalls).toBe(0));
  await expectUnavailable(store);
  expect(await stored()).toHaveLength(2);
});
