import { randomUUID } from 'node:crypto';
import { LOG_START, NO_STREAM, RevisionConflict } from '#stores/events';

const event = (data = {}) => ({ id: randomUUID(), type: 'Noted', data, metadata: { version: 1 } });
const numbered = (count) => Array.from({ length: count }, (_, n) => event({ n }));

async function readToEnd(store, after, pageSize) {
  const events = [];
  for (;;) {
    const page = await store.readAll(after, pageSize);
    expect(page.events.length).toBeLessThanOrEqual(pageSize);
    if (page.end === after) return { events, end: after };
    events.push(...page.events);
    after = page.end;
  }
}

/**
 * What every event store must do. `prepare` makes an empty store, and gives a function that opens
 * a new connection to it.
 */
export function eventStoreContract(prepare) {
  let open, store, start;
  const opened = [];
  const append = (stream, expectedRevision, events, target = store) =>
    target.append({ stream, expectedRevision, events });

  beforeEach(async () => {
    const connect = await prepare();
    open = () => opened[opened.push(connect()) - 1];
    store = open();
    start = await store.head();
  });
  afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

  test('a stream that does not exist is empty', async () => {
    expect(await store.readStream('nobody', 0, 10)).toEqual([]);
  });

  test('events come back as written, with their revisions and the order of their keys', async () => {
    const data = { z: 'é\u0000"\\\n😀\ud800', a: [1, null, { $gt: '' }], amount: '0.100000' };
    const events = [event(data), event()];
    await append('a', NO_STREAM, events);

    const read = await store.readStream('a', 0, 10);
    expect(read).toEqual(
      events.map((each, revision) => ({
        ...each,
        bytes: expect.any(Number),
        stream: 'a',
        revision,
        position: expect.any(Number),
      })),
    );
    expect(JSON.stringify(read[0].data)).toBe(JSON.stringify(data));
  });

  test('a stream is read from a revision, up to a limit', async () => {
    await append('a', NO_STREAM, numbered(5));
    const revisions = async (from, limit) =>
      (await store.readStream('a', from, limit)).map(({ revision }) => revision);

    expect(await revisions(1, 2)).toEqual([1, 2]);
    expect(await revisions(3, 10)).toEqual([3, 4]);
    expect(await revisions(5, 10)).toEqual([]);
    expect(await revisions(50, 10)).toEqual([]);
  });

  test.each([
    { stream: 'a', expected: NO_STREAM },
    { stream: 'a', expected: 0 },
    { stream: 'a', expected: 2 },
    { stream: 'new', expected: 0 },
  ])(
    'expecting $stream at $expected conflicts and writes nothing',
    async ({ stream, expected }) => {
      await append('a', NO_STREAM, numbered(2));
      await expect(append(stream, expected, numbered(2))).rejects.toThrow(RevisionConflict);
      expect((await readToEnd(store, start, 10)).events).toHaveLength(2);
    },
  );

  test('the same append again succeeds and writes nothing, even after other writers', async () => {
    const [first, second] = [numbered(2), numbered(2)];
    await append('a', NO_STREAM, first);
    await append('a', 1, second);
    await append('a', 3, [event()]);

    await append('a', NO_STREAM, first);
    await append('a', 1, second);
    expect(await store.readStream('a', 0, 10)).toHaveLength(5);
  });

  test('a repeat with more events added is a conflict', async () => {
    const first = event();
    await append('a', NO_STREAM, [first]);
    await expect(append('a', NO_STREAM, [first, event()])).rejects.toThrow(RevisionConflict);
    expect(await store.readStream('a', 0, 10)).toHaveLength(1);
  });

  test('known ids are no repeat unless each stands at the revision asked for', async () => {
    const [first, second, third] = numbered(3);
    await append('a', NO_STREAM, [first, second, third]);
    await append('b', NO_STREAM, numbered(1));

    for (const [stream, expected, events] of [
      ['a', NO_STREAM, [first, event()]],
      ['a', NO_STREAM, [event(), second]],
      ['a', NO_STREAM, [second, first]],
      ['a', 0, [first]],
      ['a', 1, [third, event()]],
      ['b', NO_STREAM, [first]],
    ]) {
      await expect(append(stream, expected, events)).rejects.toThrow(RevisionConflict);
    }
    expect((await readToEnd(store, start, 100)).events).toHaveLength(4);
  });

  test('of racing appends from two connections, one wins each stream', async () => {
    const connections = [store, open()];
    const results = await Promise.allSettled(
      Array.from({ length: 20 }, (_, n) =>
        append(`race-${n % 5}`, NO_STREAM, numbered(2), connections[n % 2]),
      ),
    );

    const losses = results.filter(({ status }) => status === 'rejected');
    expect(losses.map(({ reason }) => reason.name)).toEqual(Array(15).fill('RevisionConflict'));
    expect((await readToEnd(store, start, 100)).events).toHaveLength(10);
  });

  test('data that is not JSON is rejected, and harms no other append', async () => {
    const results = await Promise.allSettled([
      append('bad', NO_STREAM, [event({ amount: 1n })]),
      append('good', NO_STREAM, [event()]),
    ]);
    expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
    expect(await store.readStream('bad', 0, 1)).toEqual([]);
  });

  test.each([1, 2, 100])('the log is read in order in pages of %d', async (pageSize) => {
    await append('a', NO_STREAM, numbered(3));
    await append('b', NO_STREAM, numbered(1));
    await append('a', 2, numbered(1));

    const { events, end } = await readToEnd(store, start, pageSize);
    const names = events.map(({ stream, revision }) => stream + revision);
    expect(names).toEqual(['a0', 'a1', 'a2', 'b0', 'a3']);
    const positions = events.map(({ position }) => position);
    expect(positions).toEqual([...new Set(positions)].sort((a, b) => a - b));
    expect(end).toBeGreaterThanOrEqual(positions.at(-1));
  });

  test('the log can be read from its very start', async () => {
    await append('a', NO_STREAM, numbered(2));
    expect((await readToEnd(store, LOG_START, 2000)).events).toHaveLength(2);
  });

  test('the position of an event read from its stream is a place to read on from', async () => {
    await append('a', NO_STREAM, numbered(3));
    const [first, ...rest] = await store.readStream('a', 0, 3);
    expect((await readToEnd(store, first.position, 10)).events).toEqual(rest);
  });

  test('the head is past every acknowledged append, and reading reaches it', async () => {
    await append('a', NO_STREAM, numbered(2));
    const head = await open().head();

    const { events, end } = await readToEnd(store, start, 10);
    expect(head).toBeGreaterThanOrEqual(events.at(-1).position);
    expect(end).toBeGreaterThanOrEqual(head);
  });

  test('appends in order keep that order, and can be sent again', async () => {
    const appends = Array.from({ length: 12 }, (_, n) => ({
      stream: `s${n % 3}`,
      expectedRevision: Math.floor(n / 3) - 1,
      events: [event({ n })],
    }));
    await store.appendInOrder(appends.slice(0, 5));
    await store.appendInOrder(appends);

    const { events } = await readToEnd(store, start, 100);
    expect(events.map(({ data }) => data.n)).toEqual([...appends.keys()]);
    await expect(store.appendInOrder([{ ...appends[0], events: [event()] }])).rejects.toThrow(
      RevisionConflict,
    );
  });

  test('events outlast the connection', async () => {
    await append('a', NO_STREAM, numbered(2));
    await store.close();
    expect(await open().readStream('a', 0, 10)).toHaveLength(2);
  });

  test('a read of large events ends at a size, and the next goes on from there', async () => {
    for (let n = 0; n < 10; n++)
      await append('a', n - 1, [event({ n, text: 'x'.repeat(300_000) })]);
    expect(await store.readStream('a', 1, 1000)).toHaveLength(4);
    expect((await store.readAll(start, 1000)).events.length).toBeLessThanOrEqual(4);
    const { events } = await readToEnd(store, start, 1000);
    expect(events.map(({ data }) => data.n)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  });
}
