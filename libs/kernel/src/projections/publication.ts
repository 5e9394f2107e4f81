import { AccountOpened, type EventType, type LedgerEvent } from '#kernel/ledger';

/** An event, perhaps with the first one of its stream, which says whose the stream is. */
export interface EventInStream extends LedgerEvent {
  readonly opening?: LedgerEvent;
}

/**
 * How members are told of an event: its public type and, for each fact that names a member, the facts
 * which that member sees. When one changes, or is added for events that a log may hold already, raise
 * the version of the `feed_events` projection.
 *
 * A `seller` sees nothing that two sales to one customer or card would share, other than the home:
 * no account, session, bill or balance. A `vendor` is its customers' home.
 */
export interface Publication {
  readonly type: string;
  /** The type of the event in the log. */
  readonly source: string;
  readonly needsOpening: boolean;
  /** Each key is the fact that names a member, and its value lists the facts which that member sees. */
  readonly audiences: Readonly<Record<string, readonly string[]>>;
  /** `undefined` where the row does not apply. */
  factsOf(event: EventInStream): object | undefined;
}

type Merged<Under, Over> = Omit<Under, keyof Over> & Over;

type Audiences<Facts> = {
  readonly [
    Party in keyof Facts as NonNullable<Facts[Party]> extends string ? Party : never
  ]?: readonly (keyof Facts & string)[];
};

/** The facts that a row can choose from. None is shown unless `publish` names it. */
class Source<Facts extends object> {
  constructor(
    private readonly source: string,
    private readonly factsOf: (event: EventInStream) => Facts | undefined,
    private readonly needsOpening = false,
  ) {}

  /** Adds the facts of the event that opened the stream. The event's own facts prevail. */
  within<Opening extends object>(type: EventType<Opening>): Source<Merged<Opening, Facts>> {
    const factsOf = (event: EventInStream) => {
      const facts = this.factsOf(event);
      return facts && type.is(event.opening) ? { ...event.opening.data, ...facts } : undefined;
    };
    return new Source<Merged<Opening, Facts>>(this.source, factsOf, true);
  }

  where(applies: (facts: Facts) => boolean): Source<Facts> {
    return this.map((facts) => (applies(facts) ? facts : undefined));
  }

  /** Renames a fact, or chooses among the parts of one that is an object. */
  adding<More extends object>(more: (facts: Facts) => More): Source<Merged<Facts, More>> {
    return this.map<Merged<Facts, More>>((facts) => Object.assign({}, facts, more(facts)));
  }

  publish(type: string, audiences: Audiences<Facts>): Publication {
    const { source, needsOpening, factsOf } = this;
    return {
      type,
      source,
      needsOpening,
      factsOf,
      audiences: audiences as Publication['audiences'],
    };
  }

  private map<Next extends object>(next: (facts: Facts) => Next | undefined): Source<Next> {
    const factsOf = (event: EventInStream) => {
      const facts = this.factsOf(event);
      return facts && next(facts);
    };
    return new Source(this.source, factsOf, this.needsOpening);
  }
}

export function on<Data extends object>(type: EventType<Data>): Source<Data> {
  return new Source(type.type, (event) => (type.is(event) ? event.data : undefined));
}

/** For an event that does not itself say whose account it is in. */
export const inAccount = <Data extends object>(type: EventType<Data>) =>
  on(type).within(AccountOpened);

/** What one member is told of one event. */
export interface View {
  readonly member: string;
  readonly type: string;
  readonly data: object;
}

/**
 * Only the first row that applies counts, and a member in two roles gets one view with the facts of
 * both. So a feed has at most one event for a place in the log, and a cursor needs no more than that.
 */
export function viewsOf(rows: readonly Publication[], event: EventInStream): View[] {
  for (const row of rows) {
    const facts = row.factsOf(event);
    if (!facts) continue;
    const seen = new Map<string, object>();
    for (const [party, names] of Object.entries(row.audiences)) {
      const member = Reflect.get(facts, party) as string | undefined;
      if (member !== undefined)
        seen.set(member, Object.assign(seen.get(member) ?? {}, pick(facts, names)));
    }
    return Array.from(seen, ([member, data]) => ({ member, type: row.type, data }));
  }
  return [];
}

export function pick<Facts extends object, Name extends string>(
  facts: Facts,
  names: readonly Name[],
): Pick<Facts, Name & keyof Facts> {
  const picked: Record<string, unknown> = {};
  for (const name of names) picked[name] = Reflect.get(facts, name);
  return picked as Pick<Facts, Name & keyof Facts>;
}
