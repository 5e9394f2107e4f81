import { SharedPages } from './shared-pages.js';

/** A log with an event at each even position below its head. */
function logUpTo(head) {
  const log = {
    head,
    reads: 0,
    eventBytes: 1000,
    async page(after) {
      log.reads++;
      const first = after + 2 - Math.abs(after % 2);
      const length = Math.max(0, Math.min(1000, Math.ceil((log.head - first) / 2)));
      const events = Array.from({ length }, (_, index) => ({ position: first + 2 * index }));
      return {
        events,
        end: events.at(-1)?.position ?? after,
        bytes: events.length * log.eventBytes,
      };
    },
  };
  return log;
}

const positionsIn = ({ events }) => events.map(({ position }) => position);

test('a consumer that has fallen behind gets all the kept pages at once, with no read', async () => {
  const log = logUpTo(0);
  const pages = new SharedPages(log);
  for (let after = -1; log.head < 12; after = (await pages.after(after)).end) log.head += 4;

  expect(positionsIn(await pages.after(2))).toEqual([4, 6, 8, 10]);
  expect(positionsIn(await pages.after(5))).toEqual([6, 8, 10]);
  expect(log.reads).toBe(3);
});

test('consumers at any pace each get every event once, in runs of a bounded length', async () => {
  const log = logUpTo(40_000);
  const pages = new SharedPages(log);
  const consumers = [1, 2, 9].map((every) => ({ every, after: -1, seen: [] }));
  for (let turn = 0; consumers.some(({ seen }) => seen.length < 20_000); turn++) {
    for (const consumer of consumers.filter(({ every }) => turn % every === 0)) {
      const page = await pages.after(consumer.after);
      expect(page.events.length).toBeLessThanOrEqual(3500);
      consumer.seen.push(...positionsIn(page));
      consumer.after = page.end;
    }
  }
  const all = Array.from({ length: 20_000 }, (_, index) => 2 * index);
  for (const { seen } of consumers) expect(seen).toEqual(all);
});

test('pages of large events are joined and kept only up to a size', async () => {
  const log = Object.assign(logUpTo(0), { eventBytes: 2 ** 20 });
  const pages = new SharedPages(log);
  for (let after = -1; log.head < 40; after = (await pages.after(after)).end) log.head += 2;

  expect(positionsIn(await pages.after(28))).toEqual([30, 32, 34]);
  const { reads } = log;
  await pages.after(4);
  expect(log.reads).toBe(reads + 1);
});
