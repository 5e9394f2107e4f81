import { LRUCache } from 'lru-cache';
import { AccountOpened, type LedgerEvent, type Log, mapInChunks } from '#kernel/ledger';
import type { Annotate } from '#kernel/projections';
import { CardIssued } from '#payments/cards';

/** Whose account a stream is. */
export interface Visitor {
  readonly home: string;
  readonly customer: string;
  readonly card: boolean;
}

const REMEMBERED_ACCOUNTS = 100_000;
const READS_AT_ONCE = 50;

/** An account is opened, and made a card or not, by its first append. So no entry is ever out of date. */
const remembered = new WeakMap<Log, LRUCache<string, Visitor>>();

/** A charge names its account, but one customer has an account for each currency. */
export function withVisitors(wanted: (event: LedgerEvent) => boolean): Annotate {
  return async (events, { log, catalog }) => {
    const known =
      remembered.get(log) ??
      new LRUCache({ maxSize: REMEMBERED_ACCOUNTS, sizeCalculation: () => 1 });
    remembered.set(log, known);

    async function read(stream: string): Promise<Visitor> {
      const [first, second] = await log.eventsAt(stream, [0, 1]);
      const opened = first && catalog.upcast(first);
      if (!AccountOpened.is(opened)) throw new Error(`${stream} is no account`);
      const { home, customer } = opened.data;
      const visitor = { home, customer, card: CardIssued.is(second) };
      known.set(stream, visitor);
      return visitor;
    }

    const visitors = new Map<string, Visitor>();
    const streams = new Set(events.filter(wanted).map(({ stream }) => stream));
    await mapInChunks(streams, READS_AT_ONCE, async (stream) => {
      visitors.set(stream, known.get(stream) ?? (await read(stream)));
    });

    return events.map((event) =>
      wanted(event) ? { visitor: visitors.get(event.stream), ...event } : event,
    );
  };
}

export function visitorOf(event: LedgerEvent & { visitor?: Visitor }): Visitor {
  if (!event.visitor) throw new Error(`${event.type} came without its visitor`);
  return event.visitor;
}
