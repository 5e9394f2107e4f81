import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { LOG_START, type Position } from '#event-store';
import type { EventCatalog, Log, LoggedEvent } from '#ledger';
import { messageOf, StoreUnavailable } from '#storage';
import type { Failure, Progress } from './checkpoint.js';
import { SharedPages } from './shared-pages.js';
import { Signal } from './signal.js';

/**
 * Hands the log to its consumers. It pulls pages rather than subscribing, so nothing is buffered
 * between a checkpoint and the work that it stands for. Consumers that keep pace share each read.
 */
export class LogFeed {
  /** The furthest position known to exist. */
  head: Position = LOG_START;
  /** There may be something new to do. */
  readonly grown = new Signal();
  /** A consumer in this process has saved a checkpoint. */
  readonly progressed = new Signal();
  readonly notices = new EventEmitter<{ stopped: [consumer: string, failure: Failure] }>();
  private readonly pages: SharedPages;

  constructor(
    readonly log: Log,
    readonly catalog: EventCatalog,
  ) {
    this.pages = new SharedPages(log);
  }

  /** Asks the store for its head, and wakes the consumers if it has moved. */
  async poll(): Promise<Position> {
    const head = await this.log.head();
    if (head > this.head) {
      this.head = head;
      this.grown.fire();
    }
    return head;
  }

  /**
   * Gives the next page to `handle`, which must be safe to repeat. If that fails, it goes through
   * the page an event at a time, to get as far as it can and to name the event at fault.
   * It gives back `before` itself where nothing has changed.
   */
  async consume(
    consumer: string,
    before: Progress,
    handle: (events: readonly LoggedEvent[]) => Promise<void>,
  ): Promise<Progress> {
    const after = before.position;
    if (after >= this.head) return before;
    const attempt = async (events: readonly LoggedEvent[]): Promise<string | undefined> => {
      try {
        await handle(events.map((event) => this.catalog.upcast(event)));
        return undefined;
      } catch (error) {
        if (error instanceof StoreUnavailable) throw error;
        return messageOf(error);
      }
    };

    const { events, end } = await this.pages.after(after);
    if (end === after) return before;
    if ((await attempt(events)) === undefined) return { position: end };
    let position = after;
    for (const event of events) {
      const message = await attempt([event]);
      const { stream, revision, type } = event;
      if (message !== undefined) {
        const failure = { stream, revision, type, message };
        if (isDeepStrictEqual({ ...before.failure }, failure)) return before;
        this.notices.emit('stopped', consumer, failure);
        return { position, failure };
      }
      position = event.position;
    }
    return { position: end };
  }
}
