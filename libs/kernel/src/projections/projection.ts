import type { EventCatalog, Log, LoggedEvent } from '#kernel/ledger';
import type { Amount } from '#kernel/money';
import type { Collection } from '#stores/read-models';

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
  /** Amounts to add to fields. Such an update's `fold` only supplies a missing document. */
  readonly adds?: Readonly<Partial<Record<string, Amount>>>;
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
      return Object.assign({}, document, changes(document));
    },
  };
}

/** Adds to amounts of a document. A total that every charge moves is then parsed and written once a page. */
export function add<Fields>(
  id: string,
  adds: Readonly<Partial<Record<keyof Fields & string, Amount>>>,
  initial: () => Fields,
): Update<Fields> {
  return { id, adds, fold: (document) => document ?? initial() };
}
