import { setImmediate as nextTurn } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { chunksOf, type LoggedEvent } from '#kernel/ledger';
import {
  type AnyProjection,
  applyEvents,
  checkpointOf,
  type Difference,
  differences,
  type LogFeed,
  type Scratch,
} from '#kernel/projections';
import { balanceId, balances } from '#payments/accounts';
import { isOutage, messageOf } from '#stores/drivers';
import type { Position } from '#stores/events';
import { type ReadStore, TemporaryReadStore } from '#stores/read-models';
import type { Auditor, Finding } from '#verifier';

const BOOKS_IN_A_READ = 500;

interface Copy {
  readonly projection: AnyProjection;
  /** How far the copy in use had come when the audit began. */
  readonly upTo: Position;
  failed?: boolean;
}

/**
 * Compares the read models in two ways. Each is folded again into a temporary file, in the audit's own
 * pass, which shows damage. And the balances are held to the auditor's sums, which shows a wrong fold.
 */
export class ReadModelCheck {
  private readonly copies: Copy[] = [];
  private readonly scratch = new TemporaryReadStore();

  constructor(
    private readonly store: ReadStore,
    private readonly feed: LogFeed,
    private readonly auditor: Auditor,
  ) {}

  /** One that is not built yet, or is of another release, has nothing to be compared with. */
  async include(projections: readonly AnyProjection[]): Promise<void> {
    for (const projection of projections) {
      const { live } = (await checkpointOf(this.store, projection.name).read()) ?? {};
      if (live?.version === projection.version)
        this.copies.push({ projection, upTo: live.position });
    }
  }

  async fold(page: readonly LoggedEvent[]): Promise<void> {
    for (const copy of this.copies) {
      const { projection, upTo } = copy;
      await this.attempt(copy, async () => {
        const events = page
          .filter(({ position }) => position <= upTo)
          .map((event) => this.feed.catalog.upcast(event));
        const annotated = (await projection.annotate?.(events, this.feed)) ?? events;
        await applyEvents(this.scratch, projection, this.targetOf(copy), annotated);
      });
    }
  }

  /** Gives each projection's name before it starts on it. */
  async *compare(): AsyncGenerator<string> {
    for (const copy of this.copies) {
      const { projection, upTo } = copy;
      yield projection.name;
      await this.attempt(copy, async () => {
        if (projection.name === balances.name) await this.compareBalances(copy);
        const found = differences(projection, this.store, this.feed, this.targetOf(copy), upTo);
        for await (const difference of found)
          this.report(copy, { document: difference.id, detail: describe(difference) });
      });
    }
  }

  close(): Promise<void> {
    return this.scratch.close();
  }

  private async compareBalances(copy: Copy): Promise<void> {
    for (const books of chunksOf(this.auditor.books(), BOOKS_IN_A_READ)) {
      const audited = new Map(books.map((each) => [balanceId(each.book, each.currency), each]));
      for (const { _id, _position, balance } of await this.store.get(balances, [
        ...audited.keys(),
      ])) {
        const book = audited.get(_id);
        // A document that lags, or has moved on since the pass, is of another moment.
        if (book?.position !== _position || book.balance === balance) continue;
        const detail = `Its balance is ${balance}, and the events add up to ${book.balance}`;
        this.report(copy, { stream: book.stream, revision: book.revision, document: _id, detail });
      }
      await nextTurn();
    }
  }

  private async attempt(copy: Copy, work: () => Promise<void>): Promise<void> {
    if (copy.failed) return;
    try {
      await work();
    } catch (error) {
      if (isOutage(error)) throw error;
      copy.failed = true;
      this.report(copy, { detail: `It cannot be compared with the log: ${messageOf(error)}` });
    }
    // An embedded store answers at once, so nothing else would let requests in.
    await nextTurn();
  }

  private targetOf({ projection: { name } }: Copy): Scratch {
    return { store: this.scratch, collection: { name }, generation: 0 };
  }

  private report({ projection }: Copy, what: Omit<Finding, 'code'>): void {
    this.auditor.report({ code: 'read_model_differs', projection: projection.name, ...what });
  }
}

function describe({ before, after }: Difference): string {
  if (!before) return 'The document is missing';
  if (!after) return 'No event gives this document';
  const differs = (field: string) =>
    !isDeepStrictEqual(Reflect.get(before, field), Reflect.get(after, field));
  const fields = Object.keys({ ...before, ...after }).filter(differs);
  return `It differs from what the events give in ${fields.join(', ')}`;
}
