import { chunksOf, type LoggedEvent } from '#kernel/ledger';
import { addToDecimal, type Amount, type Decimal } from '#kernel/money';
import type { Collection, Document, ReadStore, Stamp } from '#stores/read-models';
import type { AnyProjection, Update } from './projection.js';

/** One event can change very many documents, and a call to a store has a time limit. */
const DOCUMENTS_IN_A_CALL = 5000;
const WRITES_AT_ONCE = 5;

/** One build of a projection, and the collection that holds it. */
export interface Target {
  readonly collection: Collection;
  readonly generation: number;
}

export interface PositionedUpdate {
  readonly position: number;
  readonly update: Update<object>;
}

/** A document while a page of events is folded into it. */
interface Folded {
  fields: object | undefined;
  /** What is yet to be added to its amounts. */
  sums: Record<string, Amount> | undefined;
  position: number;
}

export function updatesOf(
  projection: AnyProjection,
  events: readonly LoggedEvent[],
): PositionedUpdate[] {
  const updates: PositionedUpdate[] = [];
  for (const event of events) {
    for (const update of projection.project(event))
      updates.push({ position: event.position, update });
  }
  return updates;
}

/**
 * The documents that the updates change. An update that a stored document already has is skipped,
 * so delivering an event twice changes nothing.
 */
export function foldUpdates(
  updates: readonly PositionedUpdate[],
  stored: readonly Document[],
  generation: number,
): Document[] {
  const before = new Map(
    stored.filter((each) => each._generation === generation).map((each) => [each._id, each]),
  );
  const after = new Map<string, Folded>();
  for (const { position, update } of updates) {
    const old = before.get(update.id);
    if (old && old._position >= position) continue;
    let folded = after.get(update.id);
    if (!folded) after.set(update.id, (folded = { fields: old, sums: undefined, position }));
    folded.position = position;
    if (update.adds) addTo((folded.sums ??= {}), update.adds);
    else addUp(folded);
    folded.fields = update.fold(folded.fields);
  }
  const documents: Document[] = [];
  after.forEach((folded, _id) => {
    addUp(folded);
    const stamp = { _id, _generation: generation, _position: folded.position };
    documents.push(Object.assign({}, folded.fields, stamp));
  });
  return documents;
}

function addTo(sums: Record<string, Amount>, adds: NonNullable<Update<object>['adds']>): void {
  for (const field in adds) sums[field] = (sums[field] ?? 0n) + (adds[field] ?? 0n);
}

function addUp(folded: Folded): void {
  if (!folded.sums) return;
  const fields: Record<string, Decimal> = Object.assign(
    {},
    folded.fields as Record<string, Decimal>,
  );
  for (const [field, sum] of Object.entries(folded.sums))
    fields[field] = addToDecimal(fields[field] as Decimal, sum);
  [folded.fields, folded.sums] = [fields, undefined];
}

/**
 * Applies events to a build of a projection, and gives the stamps of the documents written. No frame
 * waits for the write, since it would keep a page's documents alive for the collector to copy.
 */
export function applyEvents(
  store: ReadStore,
  projection: AnyProjection,
  { collection, generation }: Target,
  events: readonly LoggedEvent[],
): Promise<Stamp[]> {
  const updates = updatesOf(projection, events);
  const write = (stored: readonly Document[]) =>
    putAll(store, collection, foldUpdates(updates, stored, generation));
  return updates.every(({ update }) => update.blind)
    ? write([])
    : getAll(store, collection, idsToRead(updates)).then(write);
}

/** A document need not be read if its first update ignores it. */
function idsToRead(updates: readonly PositionedUpdate[]): string[] {
  const mustRead = new Map<string, boolean>();
  for (const { update } of updates) {
    if (!mustRead.has(update.id)) mustRead.set(update.id, !update.blind);
  }
  return [...mustRead.keys()].filter((id) => mustRead.get(id));
}

async function getAll(
  store: ReadStore,
  collection: Collection,
  ids: string[],
): Promise<Document[]> {
  const stored: Document[] = [];
  for (const some of chunksOf(ids, DOCUMENTS_IN_A_CALL))
    stored.push(...(await store.get(collection, some)));
  return stored;
}

function putAll(store: ReadStore, collection: Collection, documents: Document[]): Promise<Stamp[]> {
  const stamps = documents.map(({ _id, _generation, _position }) => ({
    _id,
    _generation,
    _position,
  }));
  const put = (calls: Document[][]) =>
    Promise.all(calls.map((some) => store.put(collection, some)));
  const [first = [], ...later] = chunksOf(chunksOf(documents, DOCUMENTS_IN_A_CALL), WRITES_AT_ONCE);
  return later.reduce((done, calls) => done.then(() => put(calls)), put(first)).then(() => stamps);
}
