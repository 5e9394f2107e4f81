import { join } from 'node:path';
import { chain, chainStart, EventCatalog, eventType, Log, systemContext } from '#kernel/ledger';
import { SqliteEventStore } from '#stores/events';
import { SqliteReadStore } from '#stores/read-models';
import { eventually, temporaryFolder } from '#testing';
import {
  applyEvents,
  change,
  CHECKPOINTS,
  dryRun,
  insert,
  LogFeed,
  Projector,
  ReadModels,
  statusOf,
  subscription,
  Worker,
} from './index.js';

const Scored = eventType('Scored');
const catalog = new EventCatalog([Scored]);

const add = (id, points) => change(id, ({ total }) => ({ total: total + points }), { total: 0 });
const scores = {
  name: 'scores',
  version: 1,
  indexes: { byTotal: ['total'] },
  project: ({ data }) => [add(data.team, data.points), add('all', data.points)],
};
/** Counts double, and makes a document that should not exist. */
const buggy = {
  ...scores,
  project: ({ data }) => [add(data.team, 2 * data.points), insert('junk', { total: 0 })],
};
const fixed = { ...scores, version: 2 };
const fragile = {
  ...scores,
  project(event) {
    if (event.data.points === 13) throw new Error('unlucky');
    return scores.project(event);
  },
};

let folder, events, log, end, opened;

function startNode(projection = scores) {
  const store = new SqliteReadStore(join(folder, 'read.db'));
  opened.push(store);
  const feed = new LogFeed(log, catalog);
  const projector = new Projector(projection, store, feed);
  return { store, feed, projector, readModels: new ReadModels(store, feed, 200) };
}

async function score(team, ...points) {
  await log.append(
    points.map(
      (each) => (end = chain(end, Scored({ team, points: each }), systemContext(0)).event),
    ),
  );
}

async function settle({ feed, projector }) {
  await feed.poll();
  while (await projector.step());
}

async function totals({ readModels }, stale = false) {
  const { items } = await readModels.page(scores, {}, { stale });
  return Object.fromEntries(items.map(({ _id, total }) => [_id, total]));
}

/** Stops the next call of a store's method before it acts, until the function given is called. */
function pauseBefore(store, method) {
  const real = store[method].bind(store);
  return new Promise((paused) => {
    store[method] = (...parameters) => {
      store[method] = real;
      return new Promise((resolve) => paused(() => resolve(real(...parameters))));
    };
  });
}

const collect = async (iterable) => {
  const all = [];
  for await (const each of iterable) all.push(each);
  return all;
};

beforeEach(() => {
  folder = temporaryFolder();
  events = new SqliteEventStore(join(folder, 'events.db'));
  log = new Log(events);
  end = chainStart('game');
  opened = [events];
});
afterEach(() => Promise.all(opened.map((store) => store.close())));

test('a query waits for its projection, and a stale one does not', async () => {
  const node = startNode();
  await score('red', 1, 2);

  expect(await totals(node, true)).toEqual({});
  await expect(totals(node)).rejects.toMatchObject({
    problem: { code: 'projection_behind', status: 503 },
  });
  const [answer] = await Promise.all([totals(node), settle(node)]);
  expect(answer).toEqual({ red: 3, all: 3 });
});

test('work that was done but not checkpointed changes nothing when it is done again', async () => {
  const crashed = startNode();
  await score('red', 1, 2);
  await settle(crashed);
  await score('red', 4);
  const paused = pauseBefore(crashed.store, 'compareAndPut');
  void settle(crashed);
  await paused;

  await score('red', 8);
  const node = startNode();
  await settle(node);
  expect(await totals(node)).toEqual({ red: 15, all: 15 });
});

test('a checkpoint that is lost is made up for, even by a node whose clock is behind', async () => {
  const { store, ...node } = startNode();
  await score('red', 1, 2);
  await settle(node);
  const [red] = await store.get(scores, ['red']);
  await store.put(scores, [{ ...red, _generation: Date.now() + 3_600_000 }]);
  await store.drop(CHECKPOINTS.name);

  await score('red', 4);
  await settle(node);
  expect(await totals(node)).toEqual({ red: 7, all: 7 });
});

test('a projection that fails stops at the event and names it, and goes on once mended', async () => {
  const node = startNode(fragile);
  await score('red', 1, 13, 2);
  await settle(node);

  expect(await statusOf('scores', node.store, log, 5000)).toMatchObject({
    lagSeconds: 5,
    failure: { stream: 'game', revision: 1, type: 'Scored', message: 'unlucky' },
  });
  expect(await totals(node, true)).toEqual({ red: 1, all: 1 });
  await expect(totals(node)).rejects.toMatchObject({ problem: { code: 'projection_failed' } });

  const mended = startNode(scores);
  await settle(mended);
  expect(await totals(mended)).toEqual({ red: 16, all: 16 });
  expect((await statusOf('scores', node.store, log, 5000)).failure).toBeUndefined();
});

describe('a rebuild', () => {
  const many = Array(2500).fill(1);
  beforeEach(async () => {
    await score('red', ...many);
    await settle(startNode(buggy));
  });

  test('answers queries at every step, and resumes on another node', async () => {
    const seen = [];
    let node = startNode();
    await node.projector.rebuild();
    for (let more = true, blue = 0; more; blue++) {
      // Each step is taken by a new process, as if the last one had been killed.
      node = startNode();
      if (blue < 3) await score('blue', 1);
      await node.feed.poll();
      more = await node.projector.step();
      const { rebuild } = await statusOf('scores', node.store, log, 0);
      seen.push([rebuild?.percent, (await totals(node, blue === 0)).red]);
    }

    expect(seen).toEqual([
      [40, 5000],
      [80, 5000],
      [99, 5000],
      [undefined, 2500],
      [undefined, 2500],
    ]);
    expect(await totals(node)).toEqual({ red: 2500, blue: 3, all: 2503 });
    expect((await node.store.names()).sort()).toEqual(['scores', 'sys_checkpoints']);
  });

  test('follows a new version, whose queries never get the old documents', async () => {
    const node = startNode(fixed);
    const asked = (stale) => node.readModels.get(fixed, 'red', { stale });
    await expect(asked(true)).rejects.toThrow('being built anew');
    await node.projector.step();
    await score('red', 1);
    await node.feed.poll();
    await node.projector.step();
    await expect(asked(false)).rejects.toThrow('being built anew');
    // The old copy is not touched by the new fold.
    expect((await totals(startNode(buggy), true)).red).toBe(5000);

    await settle(node);
    expect((await asked(false)).total).toBe(2501);
  });

  test('never goes back to an earlier version, unless the operator asks', async () => {
    await settle(startNode(fixed));
    await score('red', 1);
    const older = startNode(buggy);
    await settle(older);
    expect(await statusOf('scores', older.store, log, 0)).toMatchObject({
      version: 2,
      rebuild: undefined,
    });
    expect((await totals(older, true)).red).toBe(2500);

    await older.projector.rebuild();
    await settle(older);
    expect((await totals(older)).red).toBe(5002);
  });

  test('that dies between the swap and its checkpoint is finished by the next node', async () => {
    const crashed = startNode(fixed);
    const replaced = pauseBefore(crashed.store, 'names');
    void settle(crashed);
    await replaced;

    const node = startNode(fixed);
    expect(await totals(node)).toEqual({ red: 2500, all: 2500 });
    await settle(node);
    expect(await statusOf('scores', node.store, log, 0)).toMatchObject({
      version: 2,
      rebuild: undefined,
    });
  });

  test('that fails leaves the copy in use as it is', async () => {
    await score('red', 13);
    await settle(startNode(buggy));
    const node = startNode({ ...fragile, version: 2 });
    await settle(node);

    expect((await statusOf('scores', node.store, log, 0)).rebuild.failure.revision).toBe(2500);
    expect(await totals(node)).toEqual({ red: 5026, junk: 0 });
  });

  test('whose copy somebody drops starts again', async () => {
    const node = startNode(fixed);
    await node.projector.rebuild();
    await node.projector.step();
    await node.store.drop((await node.store.names()).find((name) => name.includes('__')));
    await settle(node);
    expect(await totals(node)).toEqual({ red: 2500, all: 2500 });
  });

  test('is not harmed by a former holder that wakes and writes', async () => {
    await score('red', 1);
    const sleeper = startNode(buggy);
    const paused = pauseBefore(sleeper.store, 'put');
    const stepping = sleeper.feed.poll().then(() => sleeper.projector.step());
    const wake = await paused;
    const node = startNode(fixed);
    await settle(node);

    const wrote = pauseBefore(sleeper.store, 'compareAndPut');
    wake();
    const goOn = await wrote;
    expect(await totals(node)).toEqual({ red: 2501, all: 2501 });
    goOn();
    await stepping;
    expect((await node.store.scan(scores, { limit: 10 })).documents.map(({ _id }) => _id)).toEqual([
      'all',
      'red',
    ]);
  });

  test('is not undone by a former holder that wakes and swaps', async () => {
    const sleeper = startNode(fixed);
    const paused = pauseBefore(sleeper.store, 'replace');
    const stepping = settle(sleeper);
    const wake = await paused;
    const node = startNode(fixed);
    await score('red', 5);
    await settle(node);

    wake();
    await stepping;
    expect(await totals(node)).toEqual({ red: 2505, all: 2505 });
  });

  test('as a dry run lists what would change, and changes nothing', async () => {
    const node = startNode();
    expect(await collect(dryRun(scores, node.store, node.feed))).toEqual([
      { id: 'all', after: { total: 2500 } },
      { id: 'junk', before: { total: 0 } },
      { id: 'red', before: { total: 5000 }, after: { total: 2500 } },
    ]);
    expect(await totals(node)).toEqual({ red: 5000, junk: 0 });
    expect((await node.store.names()).sort()).toEqual(['scores', 'sys_checkpoints']);
  });
});

test('a dry run of many documents, some ahead of the checkpoint, finds only the wrong one', async () => {
  const rows = {
    ...scores,
    project: (event) => [insert(`row${event.revision}`, { total: 0 }), ...scores.project(event)],
  };
  const node = startNode(rows);
  await score('red', ...Array(2200).fill(1));
  await settle(node);
  await score('red', 1, 1);
  const { position, generation } = (await node.projector.current()).live;
  const [ahead] = (await log.page(position)).events;
  await applyEvents(node.store, rows, { collection: rows, generation }, [ahead]);
  await node.store.remove(rows, ['row999'], generation);

  expect(await collect(dryRun(rows, node.store, node.feed))).toEqual([
    { id: 'row999', after: { total: 0 } },
  ]);
});

test('one worker holds the lease, another takes over, and a failing task holds up no other', async () => {
  const reactions = [];
  const errors = new Set();
  const startWorker = (name) => {
    const node = startNode();
    const worker = new Worker(node.store, node.feed, (task) => errors.add(task));
    const handle = async ({ data }) => reactions.push(`${name} ${data.points}`);
    const broken = { name: 'broken', step: () => Promise.reject(new Error('no')) };
    worker.start([
      broken,
      node.projector,
      subscription({ name: 'watcher', on: [Scored], handle }, node.store, node.feed),
    ]);
    return { ...node, worker };
  };
  const first = startWorker('first');
  await eventually(() => expect(first.worker.holdsLease).toBe(true));
  const second = startWorker('second');
  await score('red', 1);
  await eventually(() => expect(reactions).toEqual(['first 1']));
  expect(second.worker.holdsLease).toBe(false);

  await first.worker.stop();
  await score('red', 2);
  await eventually(async () => expect(await totals(second)).toEqual({ red: 3, all: 3 }));
  await eventually(() => expect(reactions).toEqual(['first 1', 'second 2']));
  await second.worker.stop();
  expect([...errors]).toEqual(['broken']);
});

test.each(['scores', 'sys_checkpoints'])(
  'with %s restored from before a rebuild or an event, no answer is wrong',
  async (name) => {
    const node = startNode();
    await score('red', 1);
    await settle(node);
    const { documents } = await node.store.scan({ name }, { limit: 10 });
    if (name === 'sys_checkpoints') await node.projector.rebuild();
    await score('red', 2);
    await settle(node);
    expect(await node.projector.verify()).toBe(false);
    await node.store.drop(name);
    await node.store.put({ name }, documents);

    expect(await node.projector.verify()).toBe(true);
    await expect(totals(node, true)).rejects.toThrow('being built anew');
    await score('red', 4);
    await settle(node);
    expect(await totals(node)).toEqual({ red: 7, all: 7 });
  },
);

test('a later release takes the lease from an earlier one, which does not take it back', async () => {
  const { store, feed } = startNode();
  const [earlier, later] = [1, 2].map((rank) => new Worker(store, feed, () => undefined, rank));
  earlier.start([]);
  await eventually(() => expect(earlier.holdsLease).toBe(true));
  later.start([]);
  await eventually(() => expect([earlier.holdsLease, later.holdsLease]).toEqual([false, true]));
  await Promise.all([earlier.stop(), later.stop()]);
});

describe('a workflow that fails at an event', () => {
  function manage(handle, feed = new LogFeed(log, catalog)) {
    const { store } = startNode();
    const projector = subscription({ name: 'manager', on: [Scored], handle }, store, feed);
    return { feed, projector, status: () => statusOf('manager', store, log, 0) };
  }

  test('parks it, goes on, and deals with it once it can', async () => {
    const done = new Set();
    const reacting =
      (unlucky) =>
      async ({ data }) => {
        if (data.points === unlucky) throw new Error('unlucky');
        done.add(data.points);
      };
    await score('red', 1, 13, 2);
    const failing = manage(reacting(13));
    await settle(failing);
    expect([...done]).toEqual([1, 2]);
    expect(await failing.status()).toMatchObject({
      lagSeconds: 0,
      parked: 1,
      failure: { revision: 1, message: 'unlucky' },
    });

    const mended = manage(reacting(undefined));
    await settle(mended);
    expect([...done]).toEqual([1, 2, 13]);
    expect(await mended.status()).toMatchObject({ parked: undefined, failure: undefined });
  });

  test('stops there if a later release wrote it', async () => {
    await score('red', 1, 2);
    const outdated = manage(async () => undefined, new LogFeed(log, new EventCatalog([])));
    await settle(outdated);
    expect(await outdated.status()).toMatchObject({ parked: undefined, failure: { revision: 0 } });
  });
});
