import type { EventCatalog, Log, LoggedEvent } from '#ledger';
import type { Collection, Document, ReadStore } from '#read-store';

/** Adds to events what earlier ones in the log say, so that the fold stays a function of the log. */
export type Annotate = (
  events: readonly LoggedEvent[],
  source: { readonly log: Log; readonly catalog: EventCatalog },
) => Promise<readonly LoggedEvent[]>;

/** A pure fold from events to the documents of one collection. It never deletes one. */
export interface Projection<Fields = object> extends Collection<Fields> {
  /** Change it with the fold or the indexes, and the collection is rebuilt. */
  readonly version: number;
  readonly indexes: Readonly<Record<string, readonly (keyof Fields & string)[]>>;
  readonly amounts?: readonly (keyof Fields & string)[];
  readonly annotate?: Annotate;
  project(event: LoggedEvent): readonly Update<Fields>[];
}

/** A projection whose documents' type does not matter. */
export interface AnyProjection extends Collection {
  readonly version: number;
  readonly annotate?: Annotate;
  project(event: LoggedEvent): readonly Update<object>[];
}

export interface Update<Fields> {
  readonly id: string;
  /** The result does not depend on the stored document, so that need not be read. */
  readonly blind?: boolean;
  fold(document: Fields | undefined): Fields;
}

export function insert<Fields>(id: string, fields: Fields): Update<Fields> {
  return { id, blind: true, fold: () => fields };
}

/** Changes some fields of a document. Where it is missing, `initial` stands in, or the fold fails. */
export function change<Fields>(
  id: string,
  changes: (document: Fields) => Partial<Fields>,
  initial?: Fields,
): Update<Fields> {
  return {
    id,
    fold(document = initial) {
      if (document === undefined) throw new Error(`Document ${id} is missing`);
      return { ...document, ...changes(document) };
    },
  };
}

/** One build of a projection, and the collection that holds it. */
export interface Target {
  readonly collection: Collection;
  readonly generation: number;
}

export interface PositionedUpdate {
  readonly position: number;
  readonly update: Update<object>;
}

export function updatesOf(
  projection: AnyProjection,
  events: readonly LoggedEvent[],
): PositionedUpdate[] {
  return events.flatMap((event) =>
    projection.project(event).map((update) => ({ position: event.position, update })),
  );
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
  const after = new Map<string, Document>();
  for (const { position, update } of updates) {
    const old = before.get(update.id);
    if (old && old._position >= position) continue;
    const fields = update.fold(after.get(update.id) ?? old);
    after.set(update.id, {
      ...fields,
      _id: update.id,
      _generation: generation,
      _position: position,
    });
  }
  return [...after.values()];
}

/** Applies events to a build of a projection, and gives the ids of the documents written. */
export async function applyEvents(
  store: ReadStore,
  projection: AnyProjection,
  { collection, generation }: Target,
  events: readonly LoggedEvent[],
): Promise<string[]> {
  const updates = updatesOf(projection, events);
  const mustRead = new Map<string, boolean>();
  for (const { update } of updates) {
    if (!mustRead.has(update.id)) mustRead.set(update.id, !update.blind);
  }
  const ids = [...mustRead].filter(([, must]) => must).map(([id]) => id);
  const stored: Document[] = [];
  for (const some of inCalls(ids)) stored.push(...(await store.get(collection, some)));
  const documents = foldUpdates(updates, stored, generation);
  for (const some of inCalls(documents)) await store.put(collection, some);
  return documents.map(({ _id }) => _id);
}

const DOCUMENTS_IN_A_CALL = 5000;

/** One event can change very many documents, and a call to a store has a time limit. */
function* inCalls<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let at = 0; at < items.length; at += DOCUMENTS_IN_A_CALL)
    yield items.slice(at, at + DOCUMENTS_IN_A_CALL);
}
