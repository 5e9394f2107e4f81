import { join } from 'node:path';
import { jest } from '@jest/globals';
import { DatabaseSync } from '@photostructure/sqlite';
import { StoreUnavailable } from '#stores/drivers';
import { RevisionConflict, SqliteEventStore } from '#stores/events';
import { KeyRing } from '#stores/keys';
import { SqliteReadStore } from '#stores/read-models';
import { temporaryFolder } from '#testing';
import {
  chainFault,
  chainStart,
  EventCatalog,
  eventType,
  Identity,
  kernel,
  Ledger,
  Log,
  operatorContext,
  problem,
  refusal,
} from './index.js';
import { Snapshots } from './snapshots.js';

// A small domain: a hall has so many seats, and each name may book one.
const Booked = eventType('Booked');
const hall = {
  category: 'hall',
  name: 'hall',
  version: 1,
  initial: { taken: 0n },
  evolve: (state, event) => (Booked.is(event) ? { taken: state.taken + 1n } : state),
  keys: (event) => (Booked.is(event) ? [`name:${event.data.name}`] : []),
};
const full = refusal('full', 409, 'No seat is left.');
const STREAM = 'hall-1';

function book({ ledger }, name, { seats = 1000n, key, padding, actor = 'operator' } = {}) {
  return ledger.execute({
    name: 'Book',
    stream: STREAM,
    context: { ...operatorContext(0), actor, idempotencyKey: key },
    request: { name },
    decide(stream) {
      if (name === '') return problem('no_name', 400, 'Give a name.');
      if (name === 'bug') throw new Error('a bug');
      if (stream.recall(`name:${name}`)) return { alreadyDone: `name:${name}` };
      const { taken } = stream.state(hall);
      return taken < seats ? Booked({ name, seat: Number(taken), padding }) : full;
    },
  });
}

const ring = KeyRing.parse(KeyRing.generate());
let folder, nodes;

async function startNode({ slices = [hall], events = [Booked] } = {}) {
  const store = new SqliteEventStore(join(folder, 'events.db'));
  const readStore = new SqliteReadStore(join(folder, 'read.db'));
  const [log, snapshots, identity] = [new Log(store), new Snapshots(readStore), new Identity()];
  await identity.open(log, ring, operatorContext(0));
  const catalog = new EventCatalog([...kernel.events, ...events]);
  const ledger = new Ledger({ log, snapshots, identity, catalog, slices, snapshotEvery: 4 });
  return nodes[nodes.push({ store, readStore, log, snapshots, ledger }) - 1];
}

/** Puts something in the way of one of a store's methods. */
function intercept(store, method, wrap) {
  const real = store[method].bind(store);
  store[method] = (...parameters) => wrap(real, ...parameters);
}

const history = (node) => node.log.readStream(STREAM);
const codeOf = (attempt) =>
  attempt.then(() => 'ok').catch((error) => error.problem?.code ?? error.name);
const names = (count) => Array.from({ length: count }, (_, n) => `guest ${n}`);
const lostReply = new StoreUnavailable('event store', 'the reply was lost');

beforeEach(() => {
  folder = temporaryFolder();
  nodes = [];
});
afterEach(async () => {
  jest.restoreAllMocks();
  for (const { ledger, store, readStore } of nodes) {
    await ledger.idle();
    await Promise.all([store.close(), readStore.close()]);
  }
});

describe('commands at once', () => {
  test('through two nodes, 200 for 50 seats give exactly 50, in one unbroken chain', async () => {
    const [a, b] = [await startNode(), await startNode()];
    const codes = await Promise.all(
      names(200).map((name, n) => codeOf(book(n % 2 ? a : b, name, { seats: 50n }))),
    );

    expect(codes.filter((code) => code === 'ok')).toHaveLength(50);
    expect(codes.filter((code) => code === 'full')).toHaveLength(150);
    const events = await history(a);
    const faults = events.map((event, n) => chainFault(events[n - 1] ?? chainStart(STREAM), event));
    expect(faults).toEqual(Array(200).fill(undefined));
  });

  test('share appends, and none is too large for EventStoreDB', async () => {
    const node = await startNode();
    const sizes = [];
    intercept(node.store, 'append', (real, append) => {
      sizes.push(JSON.stringify(append).length);
      return real(append);
    });
    await Promise.all(names(100).map((name) => book(node, name, { padding: 'x'.repeat(30_000) })));

    expect(await history(node)).toHaveLength(100);
    expect(sizes.length).toBeLessThan(20);
    expect(Math.max(...sizes)).toBeLessThan(1024 * 1024);
  });

  test('a bug or a bad request fails alone, and writes nothing', async () => {
    const node = await startNode();
    const codes = await Promise.all(
      ['ann', 'bug', '', 'bob'].map((name) => codeOf(book(node, name))),
    );

    expect(codes).toEqual(['ok', 'Error', 'no_name', 'ok']);
    expect((await history(node)).map(({ data }) => data.name)).toEqual(['ann', 'bob']);
  });

  test('conflicts without end give 503', async () => {
    const node = await startNode();
    intercept(node.store, 'append', (_, append) => Promise.reject(new RevisionConflict(append)));
    await expect(book(node, 'ann')).rejects.toMatchObject({
      problem: { code: 'contended', status: 503 },
    });
  });
});

describe('a repeated request', () => {
  test('has one effect, in parallel and through other nodes too', async () => {
    const [a, b] = [await startNode(), await startNode()];
    const answers = await Promise.all([a, b, a, b].map((node) => book(node, 'ann', { key: 'k' })));

    expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
    expect(await history(a)).toHaveLength(1);
  });

  test('gets the first refusal, though the command would now succeed', async () => {
    const node = await startNode();
    expect(await codeOf(book(node, 'ann', { key: 'k', seats: 0n }))).toBe('full');
    expect(await codeOf(book(node, 'ann', { key: 'k' }))).toBe('full');
    expect((await history(node)).map(({ type }) => type)).toEqual(['Refused']);
  });

  test("is refused if it differs, and another caller's key is its own", async () => {
    const node = await startNode();
    await book(node, 'ann', { key: 'k' });
    expect(await codeOf(book(node, 'bob', { key: 'k' }))).toBe('idempotency_key_reused');
    expect(await codeOf(book(node, 'bob', { key: 'k', actor: 'member:other' }))).toBe('ok');
  });

  test('under a new key gets the first outcome, and binds that key too', async () => {
    const node = await startNode();
    const { id } = await book(node, 'ann');

    expect((await book(node, 'ann', { key: 'new' })).id).toBe(id);
    expect((await book(node, 'ann', { key: 'new' })).id).toBe(id);
    expect(await codeOf(book(node, 'bob', { key: 'new' }))).toBe('idempotency_key_reused');
    expect((await history(node)).map(({ type }) => type)).toEqual(['Booked', 'Repeated']);
  });

  test.each([
    ['on the same node', async (node) => node],
    ['on a new node', () => startNode()],
    [
      'after the index was lost under a running node',
      async (node) => (await node.snapshots.discard(), node),
    ],
    [
      'after another node has begun a new index',
      async (node) => {
        await node.snapshots.discard();
        await (await startNode()).ledger.read('hall-2', () => undefined);
        return node;
      },
    ],
    [
      'by a release with other slices',
      () => startNode({ slices: [hall, { ...hall, name: 'second' }] }),
    ],
  ])('is known long afterwards, %s', async (_, later) => {
    const node = await startNode();
    const first = await book(node, 'ann', { key: 'k' });
    for (const name of names(20)) await book(node, name);
    await node.ledger.idle();

    const asked = await later(node);
    expect((await book(asked, 'ann', { key: 'k' })).id).toBe(first.id);
    expect((await book(asked, 'guest 0')).data.seat).toBe(1);
    expect(await history(node)).toHaveLength(21);
  });
});

describe('a collection that is restored from an earlier moment', () => {
  /** Gives the function that puts it back as it is now. */
  async function dump({ ledger, readStore }, name) {
    await ledger.idle();
    const { documents } = await readStore.scan({ name }, { limit: 1000 });
    return async () => {
      await ledger.idle();
      await readStore.drop(name);
      await readStore.put({ name }, documents);
    };
  }

  describe.each(['sys_stream_index', 'sys_snapshots'])('%s', (name) => {
    test.each([
      ['on a new node', () => startNode()],
      ['on the running node', async (node) => node],
      [
        'after that node has written more snapshots',
        async (node) => {
          for (const each of names(10)) await book(node, `later ${each}`);
          await node.ledger.idle();
          return startNode();
        },
      ],
    ])('lets nothing apply twice, %s', async (_, later) => {
      const node = await startNode();
      for (const each of names(9)) await book(node, each);
      const restore = await dump(node, name);
      const first = await book(node, 'ann', { key: 'k' });
      for (const each of names(70)) await book(node, `next ${each}`);
      await restore();

      const asked = await later(node);
      expect((await book(asked, 'ann', { key: 'k' })).id).toBe(first.id);
      expect((await book(asked, 'ann')).id).toBe(first.id);
    });
  });
});

describe("Farthing's own steps", () => {
  const step = (name) => () => [Booked({ name })];

  test('are all added or none, whatever shares their append', async () => {
    const node = await startNode();
    const bug = () => {
      throw new Error('a bug');
    };
    const codes = await Promise.all(
      [
        book(node, 'first'),
        book(node, 'bob'),
        node.ledger.ensure(STREAM, operatorContext(0), step('ann'), bug),
        book(node, 'ann'),
      ].map(codeOf),
    );

    expect(codes).toEqual(['ok', 'ok', 'Error', 'ok']);
    expect((await history(node)).map(({ data }) => data.seat)).toEqual([0, 1, 2]);
  });

  test('add nothing for a barred caller, who may still find them done', async () => {
    const node = await startNode();
    const barred = { ...operatorContext(0), barred: problem('barred', 403, 'No.') };

    expect(await codeOf(node.ledger.ensure(STREAM, barred, step('ann')))).toBe('barred');
    expect(await node.ledger.ensure(STREAM, barred, () => [])).toEqual([]);
    expect(await history(node)).toEqual([]);
  });
});

test("one caller's waiting commands leave room for another's, and for reads", async () => {
  const node = await startNode();
  const flood = Array.from({ length: 20_000 }, () =>
    codeOf(book(node, '', { actor: 'member:greedy' })),
  );
  const others = [book(node, 'ann', { actor: 'member:other' }), node.ledger.read(STREAM, () => 0)];

  expect(await Promise.all(others.map(codeOf))).toEqual(['ok', 'ok']);
  expect((await Promise.all(flood)).filter((code) => code === 'overloaded')).toHaveLength(10_000);
});

describe('an append of unknown outcome', () => {
  test.each([
    ['was written', true],
    ['was not written', false],
  ])('that %s is sent again, and stands once', async (_, written) => {
    const node = await startNode();
    let calls = 0;
    intercept(node.store, 'append', async (real, append) => {
      if (++calls > 1) return real(append);
      if (written) await real(append);
      throw lostReply;
    });

    const { id } = await book(node, 'ann');
    expect((await history(node)).map((event) => event.id)).toEqual([id]);
  });

  test('that lands after the caller was told 503 is found by the retry', async () => {
    const node = await startNode();
    let late;
    intercept(node.store, 'append', async (real, append) => {
      if (late === 'landed') return real(append);
      late = () => real(append);
      throw lostReply;
    });
    expect(await codeOf(book(node, 'ann', { key: 'k' }))).toBe('StoreUnavailable');
    await late();
    late = 'landed';

    const { id } = await book(node, 'ann', { key: 'k' });
    expect((await history(node)).map((event) => event.id)).toEqual([id]);
  });
});

describe('cached state', () => {
  test("never answers a read without another node's writes", async () => {
    const [a, b] = [await startNode(), await startNode()];
    await book(a, 'ann');
    await book(b, 'bob');

    expect(await a.ledger.readRecent(STREAM, hall, Infinity)).toEqual({ taken: 1n });
    expect(await a.ledger.read(STREAM, (stream) => stream.state(hall))).toEqual({ taken: 2n });
  });

  test('gives way to an index that is ahead of it', async () => {
    const [a, b] = [await startNode(), await startNode()];
    for (const name of names(6)) await book(a, name);
    const first = await book(b, 'ann');
    for (const name of names(14)) await book(b, name);
    await b.ledger.idle();

    expect((await book(a, 'ann')).id).toBe(first.id);
  });

  test('starts from a snapshot, and so reads few events', async () => {
    const node = await startNode();
    for (const name of names(50)) await book(node, name);
    await node.ledger.idle();

    const cold = await startNode();
    let read = 0;
    intercept(cold.store, 'readStream', async (real, ...range) => {
      const events = await real(...range);
      read += events.length;
      return events;
    });
    expect((await book(cold, 'ann')).data.seat).toBe(50);
    expect(read).toBeLessThan(8);
  });

  test('still decides rightly while snapshots cannot be saved', async () => {
    const node = await startNode();
    await book(node, 'ann');
    const failures = [];
    node.ledger.notices.on('snapshotFailed', (error) => failures.push(error.message));
    jest.spyOn(performance, 'now').mockReturnValue(performance.now());
    intercept(node.readStore, 'put', () => Promise.reject(new Error('disk full')));
    for (const name of names(10)) await book(node, name);

    expect((await book(node, 'ann')).data.seat).toBe(0);
    // It pauses, and does not try again at each event.
    expect(failures).toEqual(['disk full']);
  });

  test('that is larger than a MongoDB document is saved in parts, and comes back whole', async () => {
    const text = `x${'\u{1F3AB}'.repeat(5_000_000)}`;
    const large = { ...hall, name: 'large', initial: '', evolve: () => text, keys: undefined };
    const node = await startNode({ slices: [hall, large] });
    const sizes = [];
    intercept(node.readStore, 'put', (real, collection, documents) => {
      sizes.push(Buffer.byteLength(JSON.stringify(documents)));
      return real(
        collection,
        documents.map((each) => ({ ...each, text: each.text?.toWellFormed() })),
      );
    });
    for (const name of names(4)) await book(node, name);
    await node.ledger.idle();

    const { state } = await node.snapshots.restore(STREAM, [hall, large]);
    expect([state.end.revision, state.of(large) === text]).toEqual([3, true]);
    expect(Math.max(...sizes)).toBeLessThan(16 * 2 ** 20);
  });
});

describe('stored events', () => {
  test('are not decided on once one was changed', async () => {
    await book(await startNode(), 'ann');
    new DatabaseSync(join(folder, 'events.db')).exec(
      `UPDATE events SET data = '{}' WHERE type = 'Booked'`,
    );

    await expect(book(await startNode(), 'bob')).rejects.toThrow(
      'Event 0 of hall-1 does not match its hash',
    );
  });

  test('of an old version are upcast, and one of a later version stops the stream', async () => {
    await book(await startNode(), 'ann');
    const BookedV2 = eventType('Booked', (data) => ({ ...data, row: 'A' }));
    const { ledger } = await startNode({ events: [BookedV2] });

    expect(await ledger.read(STREAM, (stream) => stream.recall('name:ann'))).toMatchObject({
      version: 2,
      data: { name: 'ann', row: 'A' },
    });
    await ledger.ensure(STREAM, operatorContext(0), () => [BookedV2({ name: 'bob', row: 'B' })]);
    await expect(book(await startNode(), 'cy')).rejects.toThrow('does not know Booked version 2');
  });
});
