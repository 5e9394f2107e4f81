import { randomUUID } from 'node:crypto';
import { binaryEvent, EventStoreDBClient, jsonEvent } from '@eventstore/db-client';
import { SetupError } from '#stores/drivers';
import { eventStoreContract } from '../../../../../test/contracts/event-store.contract.js';
import { EventStoreDbDouble } from '../../../../../test/doubles/eventstoredb/index.js';
import { NO_STREAM } from '../event-store.js';
import { EventStoreDbStore } from './eventstoredb-store.js';

const REAL_URL = process.env.FARTHING_EVENTSTORE_URL;

const newNamespace = () => `test_${randomUUID().replaceAll('-', '')}`;
const event = (fields = {}) => ({
  id: randomUUID(),
  type: 'Noted',
  data: { n: 1 },
  metadata: { version: 1 },
  ...fields,
});

describe('against the double', () => {
  let double;
  beforeAll(async () => (double = await EventStoreDbDouble.start()));
  afterAll(() => double.stop());

  behaviour(() => double.url, {
    truncate: (_, stream, before) => double.log.truncate(stream, before),
    softDelete: (_, stream, length) => double.log.truncate(stream, length),
  });
});

(REAL_URL ? describe : describe.skip)(
  REAL_URL ? 'against a real server' : 'against a real server (needs FARTHING_EVENTSTORE_URL)',
  () => {
    behaviour(() => REAL_URL, {
      truncate: (client, stream, truncateBefore) =>
        client.setStreamMetadata(stream, { truncateBefore }),
      softDelete: (client, stream) => client.deleteStream(stream),
    });
  },
);

/** The same tests run on both, which is what keeps the double honest. */
function behaviour(url, { truncate, softDelete }) {
  describe('the contract', () => {
    eventStoreContract(() => {
      const namespace = newNamespace();
      return () => new EventStoreDbStore(url(), { namespace });
    });
  });

  describe('on a shared server', () => {
    let namespace, store, client, start;
    const append = (stream, expectedRevision, events) =>
      store.append({ stream, expectedRevision, events });

    beforeEach(async () => {
      namespace = newNamespace();
      store = new EventStoreDbStore(url(), { namespace });
      client = EventStoreDBClient.connectionString(url());
      start = await store.head();
    });
    afterEach(() => Promise.all([store.close(), client.dispose()]));

    test("the server's own client reads the events as JSON, at the same positions", async () => {
      const events = [event(), event(), event()];
      await append('account-1', NO_STREAM, events);

      const theirs = await client.readStream(`${namespace}.account-1`).toArray();
      expect(theirs.map((each) => each.event)).toMatchObject(
        events.map((each) => ({ ...each, isJson: true })),
      );
      expect(theirs.map((each) => each.event.position)).toEqual(
        (await store.readStream('account-1', 0, 3)).map(({ position }) => ({
          commit: BigInt(position),
          prepare: BigInt(position),
        })),
      );
    });

    test("others' events and links are hidden, and the end moves past them", async () => {
      const ours = event();
      const bytes = (type, text) => binaryEvent({ type, data: Buffer.from(text) });
      await append('a', NO_STREAM, [ours]);
      await client.appendToStream(`${namespace}2.a`, jsonEvent({ type: 'Noted', data: {} }));
      await client.appendToStream(`${namespace}.links`, bytes('$>', `0@${namespace}.a`));
      const last = await client.appendToStream(`other-${namespace}`, bytes('Blob', '{no JSON'));

      const { events, end } = await store.readAll(start, 10_000);
      expect(events).toMatchObject([ours]);
      expect(end).toBeGreaterThanOrEqual(Number(last.position.commit));
    });

    test("another program's event in one of our streams is named, not skipped", async () => {
      await client.appendToStream(`${namespace}.a`, binaryEvent({ type: 'Blob', data: [1] }));
      const message = `wrote event 0 of EventStoreDB stream ${namespace}.a`;
      await expect(store.readStream('a', 0, 10)).rejects.toThrow(message);
      await expect(store.readAll(start, 10_000)).rejects.toThrow(message);
    });

    test('a stream that has lost its first events is not read as if it were whole', async () => {
      await append('a', NO_STREAM, [event(), event(), event()]);
      await truncate(client, `${namespace}.a`, 2);
      await expect(store.readStream('a', 0, 1)).rejects.toThrow(SetupError);
    });

    test('an append that lands at other revisions, after a deletion, is no success', async () => {
      await append('a', NO_STREAM, [event(), event()]);
      await softDelete(client, `${namespace}.a`, 2);
      await expect(append('a', NO_STREAM, [event()])).rejects.toThrow(SetupError);
    });

    test('a position beyond the end gives an empty page', async () => {
      expect(await store.readAll(2 ** 50, 10)).toEqual({ events: [], end: 2 ** 50 });
    });

    const sized = (bytes) => event({ data: { text: 'x'.repeat(bytes) }, metadata: {} });
    test.each([
      { fault: 'an id that is no UUID', events: [event({ id: 'one' })] },
      { fault: 'no events', events: [] },
      { fault: 'no type', events: [event({ type: '' })] },
      { fault: "a type of the server's", events: [event({ type: '$>' })] },
      { fault: 'a revision that means "any"', events: [event()], expected: -2 },
      { fault: 'far over 1 MiB', events: [sized(2 ** 20), sized(2 ** 20)] },
      { fault: 'over 1 MiB only as the server counts', events: [sized(2 ** 20 - 14)] },
    ])('an append with $fault is refused, and harms no other', async ({ events, expected }) => {
      const [bad, good] = await Promise.allSettled([
        append('bad', expected ?? NO_STREAM, events),
        append('good', NO_STREAM, [event()]),
      ]);
      expect([bad.reason?.name, good.status]).toEqual(['RangeError', 'fulfilled']);
      expect(await store.readStream('bad', 0, 1)).toEqual([]);
    });

    test('an append of nearly 1 MiB is written', async () => {
      await append('a', NO_STREAM, [sized(2 ** 20 - 100)]);
      expect(await store.readStream('a', 0, 1)).toHaveLength(1);
    });
  });
}
