import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { LoggedEvent } from '#kernel/ledger';
import type { Position } from '#stores/events';
import type { Collection, Document, ReadStore, ScanPage } from '#stores/read-models';
import { checkpointOf } from './checkpoint.js';
import { applyEvents, foldUpdates, type Target, updatesOf } from './folding.js';
import type { LogFeed } from './log-feed.js';
import type { AnyProjection } from './projection.js';
import { sideCollection } from './projector.js';
import { fieldsOf } from './read-models.js';

const PAGE_DOCUMENTS = 1000;
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

/** A document that a rebuild would add (no `before`), remove (no `after`) or change. */
export interface Difference {
  readonly id: string;
  readonly before?: object;
  readonly after?: object;
}

/** A copy of a projection that is built only to be compared. */
export interface Scratch extends Target {
  readonly store: ReadStore;
}

/** Builds a scratch copy of a projection and compares it with the one in use, which it leaves alone. */
export async function* dryRun(
  projection: AnyProjection,
  store: ReadStore,
  feed: LogFeed,
): AsyncGenerator<Difference> {
  const generation = Date.now();
  const collection = sideCollection({ ...projection, indexes: {} }, `dry_${generation}`);
  await dropAbandoned(store, generation);
  try {
    yield* differences(projection, store, feed, { store, collection, generation }, feed.log.start);
  } finally {
    await store.drop(collection.name);
  }
}

/**
 * Brings a scratch copy on from the position to which it is `built`, and compares. The copy in use
 * may be moving, so each document is compared as of the last event that it has seen.
 */
export async function* differences(
  projection: AnyProjection,
  store: ReadStore,
  feed: LogFeed,
  scratch: Scratch,
  built: Position,
): AsyncGenerator<Difference> {
  for (let above = ''; ;) {
    const checkpoint = await checkpointOf(store, projection.name).read();
    const cut = checkpoint?.live.position ?? (await feed.log.head());
    for await (const events of eventsBetween(projection, feed, built, cut)) {
      await applyEvents(scratch.store, projection, scratch, events);
    }
    built = Math.max(built, cut);

    const { actual, expected, upTo } = await nextRange(store, projection, scratch, above);
    const ahead = new Map(actual.map(({ _id, _position }) => [_id, _position]));
    const furthest = Math.min(Math.max(cut, ...ahead.values()), await feed.log.head());
    const rebuilt = new Map(expected.map((document) => [document._id, document]));
    for await (const events of eventsBetween(projection, feed, built, furthest)) {
      const seen = updatesOf(projection, events).filter(
        ({ position, update }) => position <= (ahead.get(update.id) ?? -Infinity),
      );
      for (const document of foldUpdates(seen, [...rebuilt.values()], scratch.generation)) {
        rebuilt.set(document._id, document);
      }
    }
    yield* compare(new Map(actual.map((document) => [document._id, document])), rebuilt);

    if (upTo === undefined) return;
    above = upTo;
    await nextTurn();
  }
}

async function* eventsBetween(
  projection: AnyProjection,
  feed: LogFeed,
  after: Position,
  upTo: Position,
): AsyncGenerator<readonly LoggedEvent[]> {
  for await (const page of feed.log.pages(after, upTo)) {
    const events = page.map((event) => feed.catalog.upcast(event));
    yield (await projection.annotate?.(events, feed)) ?? events;
  }
}

/** Both collections' documents for one range of ids. `upTo` is absent for the last range. */
async function nextRange(
  store: ReadStore,
  live: Collection,
  scratch: Scratch,
  above: string,
): Promise<{ actual: Document[]; expected: Document[]; upTo?: string }> {
  const limit = PAGE_DOCUMENTS;
  const endOf = ({ documents, full }: ScanPage) => (full ? documents.at(-1)?._id : undefined);
  const actual = await store.scan(live, { above, limit });
  const expected = await scratch.store.scan(scratch.collection, {
    above,
    upTo: endOf(actual),
    limit,
  });
  const upTo = endOf(expected) ?? endOf(actual);
  return {
    actual: actual.documents.filter(({ _id }) => upTo === undefined || _id <= upTo),
    expected: expected.documents,
    upTo,
  };
}

function* compare(
  actual: Map<string, Document>,
  rebuilt: Map<string, Document>,
): Generator<Difference> {
  // Through JSON, since a field that is undefined and one that is absent are the same when stored.
  const textOf = (document?: Document) => document && JSON.stringify(fieldsOf(document));
  const parse = (text?: string) => (text === undefined ? undefined : (JSON.parse(text) as object));
  for (const id of [...new Set([...actual.keys(), ...rebuilt.keys()])].sort()) {
    const [old, made] = [textOf(actual.get(id)), textOf(rebuilt.get(id))];
    if (old === made) continue;
    // The order of the fields may be all that differs.
    const [before, after] = [parse(old), parse(made)];
    if (!isDeepStrictEqual(before, after)) yield { id, before, after };
  }
}

/** A dry run that was killed leaves its scratch copy behind. */
async function dropAbandoned(store: ReadStore, now: number): Promise<void> {
  for (const name of await store.names()) {
    const startedAt = Number(/__dry_(\d+)$/.exec(name)?.[1]);
    if (now - startedAt > ABANDONED_AFTER_MS) await store.drop(name);
  }
}
