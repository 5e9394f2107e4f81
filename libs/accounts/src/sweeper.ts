import { Injectable } from '@nestjs/common';
import {
  accountStream,
  Clock,
  type Context,
  type Instant,
  Ledger,
  type NewEvent,
  type StreamView,
  systemContext,
  timeOf,
} from '#ledger';
import { Background, ReadModels, type Walk } from '#projections';
import type { Collection } from '#read-store';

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
    projection: Collection<Fields>,
    walk: Walk,
    decide: (stream: StreamView, now: Instant) => readonly NewEvent[] = () => [],
  ): void {
    this.watchAll(name, projection, walk, async (due, context) => {
      const added = await Promise.all(
        Array.from(new Set(due.map(({ account }) => account)), (account) =>
          this.ledger.ensure(accountStream(account), context, (stream) =>
            decide(stream, context.now),
          ),
        ),
      );
      return added.flat().length > 0;
    });
  }

  /** For work on other streams too. `act` says whether it did anything. */
  watchAll<Fields>(
    name: string,
    projection: Collection<Fields>,
    walk: Walk,
    act: (due: readonly Fields[], context: Context) => Promise<boolean>,
  ): void {
    const step = async (): Promise<boolean> => {
      const now = this.clock.now();
      const due = await this.readModels.page(
        projection,
        { ...walk, upTo: timeOf(now) },
        { limit: DOCUMENTS_IN_A_SWEEP, stale: true },
      );
      if (!(await act(due.items, systemContext(now))) || due.next === undefined) return false;
      // The next sweep would find the same documents, until the projection has seen these events.
      await this.readModels.catchUp(projection);
      return true;
    };
    this.background.tasks.push({ name, restMs: SWEEP_EVERY_MS, step });
  }
}
