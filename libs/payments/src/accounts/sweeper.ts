import { Injectable } from '@nestjs/common';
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
import { Background, type Queried, ReadModels, type Walk } from '#kernel/projections';

const SWEEP_EVERY_MS = 1000;
const DOCUMENTS_IN_A_SWEEP = 200;

/** Records what the passing of time does to accounts. Nothing waits for it: decisions read the time. */
@Injectable()
export class Sweeper {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
    private readonly clock: Clock,
    private readonly background: Background,
  ) {}

  /** `walk` is along an index of times. It only suggests where to look: each account's stream decides. */
  watch<Fields extends { readonly account: string }>(
    name: string,
    projection: Queried<Fields>,
    walk: Walk,
    decide: (stream: StreamView, now: Instant) => readonly NewEvent[] = () => [],
  ): void {
    this.watchAll(name, projection, walk, async (due, context) => {
      await Promise.all(
        Array.from(new Set(due.map(({ account }) => account)), (account) =>
          this.ledger.ensure(accountStream(account), context, (stream) =>
            decide(stream, context.now),
          ),
        ),
      );
    });
  }

  /** For work on other streams too. */
  watchAll<Fields>(
    name: string,
    projection: Queried<Fields>,
    walk: Walk,
    act: (due: readonly Fields[], context: Context) => Promise<unknown>,
  ): void {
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
        { ...walk, upTo: timeOf(context.now) },
        { cursor, limit: DOCUMENTS_IN_A_SWEEP, stale: true },
      );
      await act(items, context).catch(() => actOnEach(items, context));
      if ((cursor = next) !== undefined) return true;
      const failed = failure;
      failure = undefined;
      if (failed) throw failed;
      return false;
    };
    this.background.tasks.push({ name, restMs: SWEEP_EVERY_MS, step });
  }
}
