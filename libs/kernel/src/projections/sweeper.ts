import {
  accountStream,
  Clock,
  type Context,
  type Instant,
  isPassing,
  Ledger,
  type NewEvent,
  type StreamView,
  systemContext,
  timeOf,
} from '#kernel/ledger';
import { type IndexRange, type Queried, ReadModels } from './read-models.js';
import type { Task } from './task.js';

const SWEEP_EVERY_MS = 1000;
const DOCUMENTS_IN_A_SWEEP = 200;

/** Visits the accounts whose time has come. The documents only say where to look: each stream decides. */
export interface AccountSweep {
  readonly name: string;
  readonly projection: Queried<{ readonly account: string }>;
  /** Along an index of times. */
  readonly range: IndexRange;
  /** Where absent, the visit records only what the account's slices say is due. */
  readonly decide?: (stream: StreamView, now: Instant) => readonly NewEvent[];
}

/** Records what the passing of time does to accounts. Nothing waits for it: decisions read the time. */
export class Sweeper {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
    private readonly clock: Clock,
  ) {}

  ofAccounts({ name, projection, range, decide = () => [] }: AccountSweep): Task {
    return this.of(name, projection, range, async (due, context) => {
      await Promise.all(
        Array.from(new Set(due.map(({ account }) => account)), (account) =>
          this.ledger.ensure(accountStream(account), context, (stream) =>
            decide(stream, context.now),
          ),
        ),
      );
    });
  }

  /** Gives `act` the documents whose time has come. `range` is along an index of times. */
  of<Fields>(
    name: string,
    projection: Queried<Fields>,
    range: IndexRange,
    act: (due: readonly Fields[], context: Context) => Promise<unknown>,
  ): Task {
    let cursor: string | undefined;
    let failure: Error | undefined;
    const actOnEach = async (due: readonly Fields[], context: Context): Promise<void> => {
      for (const each of due) {
        await act([each], context).catch((error: unknown) => {
          if (isPassing(error)) throw error;
          failure ??= error as Error;
        });
      }
    };
    // A sweep goes past what fails, so that it holds up no other account, and reports it at the end.
    const step = async (): Promise<boolean> => {
      const context = systemContext(this.clock.now());
      const { items, next } = await this.readModels.page(
        projection,
        { ...range, upTo: timeOf(context.now) },
        { cursor, limit: DOCUMENTS_IN_A_SWEEP, stale: true },
      );
      await act(items, context).catch(() => actOnEach(items, context));
      if ((cursor = next) !== undefined) return true;
      const failed = failure;
      failure = undefined;
      if (failed) throw failed;
      return false;
    };
    return { name, restMs: SWEEP_EVERY_MS, step };
  }
}
