import type { Posting } from '#kernel/money';
import type { Position } from '#stores/events';

/** An event that a decision returns, before it is stored. */
export interface NewEvent<Data = unknown> {
  readonly type: string;
  readonly version: number;
  readonly data: Data;
}

/** Marks the event that answered a request with an idempotency key. Both parts are keyed hashes. */
export interface RequestMark {
  readonly key: string;
  readonly fingerprint: string;
}

/** An event in its place in a stream. It is the same in every store. */
export interface LedgerEvent<Data = unknown> extends NewEvent<Data> {
  readonly stream: string;
  readonly revision: number;
  readonly id: string;
  readonly time: string;
  readonly actor: string;
  readonly correlationId: string;
  readonly request?: RequestMark;
  readonly previousHash: string | null;
  readonly hash: string;
}

/** An event as read from one store's log. */
export interface LoggedEvent<Data = unknown> extends LedgerEvent<Data> {
  readonly position: Position;
}

/** Turns the data of one version into that of the next. */
export type Upcaster = (data: never) => unknown;

export interface EventDefinition {
  readonly type: string;
  readonly version: number;
  readonly upcasters: readonly Upcaster[];
}

/** Makes events of one type when called, and recognizes them. */
export interface EventType<Data> extends EventDefinition {
  (data: Data): NewEvent<Data>;
  is<Event extends NewEvent>(event: Event | undefined): event is Event & { readonly data: Data };
}

/** A type starts at version 1. To change its data, add an upcaster: that makes the next version. */
export function eventType<Data extends object>(
  type: string,
  ...upcasters: Upcaster[]
): EventType<Data> {
  const version = upcasters.length + 1;
  return Object.assign((data: Data) => ({ type, version, data }), {
    type,
    version,
    upcasters,
    is: <Event extends NewEvent>(event: Event | undefined): event is Event & { data: Data } =>
      event?.type === type,
  });
}

/** Every event that moves money says how in `postings`, so the books need know no event type. */
export function postingsOf(event: NewEvent): readonly Posting[] {
  return (event.data as { postings?: readonly Posting[] }).postings ?? [];
}

/** Every event that ends the use of vault entries names them in `erases`, so that no crash leaves one. */
export function erasuresOf(event: NewEvent): readonly string[] {
  return (event.data as { erases?: readonly string[] }).erases ?? [];
}

/** A later release wrote the event, and only that release can go on from it. */
export class UnknownEvent extends Error {}

/** The event types that this release knows. */
export class EventCatalog {
  private readonly definitions = new Map<string, EventDefinition>();

  constructor(definitions: readonly EventDefinition[]) {
    for (const definition of definitions) {
      if (this.definitions.has(definition.type)) throw new Error(`Two ${definition.type} types`);
      this.definitions.set(definition.type, definition);
    }
  }

  /** The event in its type's latest version. To skip an unknown one could lose money, so it throws. */
  upcast<Event extends NewEvent>(event: Event): Event {
    const definition = this.definitions.get(event.type);
    if (!definition || event.version > definition.version) {
      throw new UnknownEvent(`This release does not know ${event.type} version ${event.version}`);
    }
    if (event.version === definition.version) return event;
    const data = definition.upcasters
      .slice(event.version - 1)
      .reduce<unknown>((older, upcast) => upcast(older as never), event.data);
    return { ...event, version: definition.version, data };
  }
}
