import { erasuresOf, EventCatalog, type LedgerEvent, Log, type LoggedEvent } from '#kernel/ledger';
import type { Position } from '#stores/events';
import { ReadStore, scanPages, TemporaryReadStore } from '#stores/read-models';
import { VaultStore } from '#stores/vault';
import { applyEvents } from './folding.js';
import { insert, type Projection } from './projection.js';
import { fieldsOf } from './read-models.js';

/** That the vault must hold an entry from this event on or, with no entry, that it need not after all. */
export interface VaultReference {
  /** The entry's own name, unless a later event can withdraw the reference and does not know that. */
  readonly id: string;
  readonly entry?: string;
}

export type VaultReferences = (event: LedgerEvent) => readonly VaultReference[];

export const referencesTo = (...entries: (string | undefined)[]): VaultReference[] =>
  entries.flatMap((entry) => (entry === undefined ? [] : { id: entry, entry }));

export interface ReferenceDocument {
  /** Empty once it is erased. */
  readonly entry: string;
  readonly stream: string;
  readonly revision: number;
}

export type ReferencesProjection = Projection<ReferenceDocument>;

/** The vault entries that the log names, and the event that last named each. */
export function vaultReferencesOf(sources: readonly VaultReferences[]): ReferencesProjection {
  return {
    name: 'vault_references',
    version: 1,
    indexes: {},
    project(event) {
      const { stream, revision } = event;
      const references: VaultReference[] = erasuresOf(event).map((id) => ({ id }));
      for (const source of sources) references.push(...source(event));
      return references.map(({ id, entry = '' }) => insert(id, { entry, stream, revision }));
    },
  };
}

/** A copy of that projection, and the position up to which it is built. */
export interface References {
  readonly store: ReadStore;
  readonly projection: ReferencesProjection;
  readonly upTo: Position;
}

/** Yields, a page at a time, the references whose entries the vault lacks. The ledger may be in use. */
export async function* missingEntries(
  { store, projection, upTo }: References,
  vault: Pick<VaultStore, 'get'>,
  { log, catalog }: { log: Pick<Log, 'head' | 'pages'>; catalog: EventCatalog },
): AsyncGenerator<ReferenceDocument[]> {
  const withdrawn = new Set<string>();
  let position = upTo;
  for await (const page of scanPages(store, projection)) {
    const named = page.filter(({ entry }) => entry !== '');
    const present = new Set((await vault.get(named.map(({ entry }) => entry))).map(({ id }) => id));
    const lacking = named.filter(({ entry }) => !present.has(entry));
    if (lacking.length > 0) {
      // An entry is erased only after the event that says so, which may be later than the copy.
      const head = await log.head();
      for await (const events of log.pages(position, head)) {
        for (const update of events.flatMap((event) => projection.project(catalog.upcast(event))))
          if (update.fold(undefined).entry === '') withdrawn.add(update.id);
      }
      position = Math.max(position, head);
    }
    yield lacking.filter(({ _id }) => !withdrawn.has(_id)).map(fieldsOf<ReferenceDocument>);
  }
}

/** Counts missing entries by kind, which is the part of a name before its colon. */
export class MissingEntries {
  count = 0;
  private readonly kinds = new Map<string, number>();

  static async of(pages: AsyncIterable<readonly ReferenceDocument[]>): Promise<MissingEntries> {
    const missing = new MissingEntries();
    for await (const page of pages) missing.add(page);
    return missing;
  }

  add(references: readonly ReferenceDocument[]): void {
    for (const { entry } of references) {
      const [kind = ''] = entry.split(':');
      this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1);
      this.count++;
    }
  }

  toString(): string {
    const kinds = [...this.kinds].sort().map(([kind, count]) => `${kind}: ${count}`);
    const entries = this.count === 1 ? 'entry' : 'entries';
    return `The vault lacks ${this.count} ${entries} that the log names (${kinds.join(', ')}).`;
  }
}

/** The references of a history, for a check that trusts no read model. Give it the events in order. */
export class ReferenceCollector {
  private readonly store: TemporaryReadStore;

  constructor(
    private readonly projection: ReferencesProjection,
    private readonly catalog: EventCatalog,
    folder?: string,
  ) {
    this.store = new TemporaryReadStore(folder);
  }

  async add(events: readonly LoggedEvent[]): Promise<void> {
    const target = { collection: { name: this.projection.name }, generation: 0 };
    const current = events.map((event) => this.catalog.upcast(event));
    await applyEvents(this.store, this.projection, target, current);
  }

  /** `upTo` is the position of the last event added. */
  references(upTo: Position): References {
    return { store: this.store, projection: this.projection, upTo };
  }

  close(): Promise<void> {
    return this.store.close();
  }
}
