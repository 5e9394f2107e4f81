import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import {
  type EventCatalog,
  isPassing,
  type Log,
  type LoggedEvent,
  UnknownEvent,
} from '#kernel/ledger';
import { messageOf } from '#stores/drivers';
import { LOG_START, type Position } from '#stores/events';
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
  readonly notices = new EventEmitter<
    Record<'stopped' | 'parked', [consumer: string, failure: Failure]>
  >();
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
   * It stops there, unless `park` takes the failure. It gives back `before` itself where nothing has changed.
   */
  async consume(
    consumer: string,
    before: Progress,
    handle: (events: readonly LoggedEvent[]) => Promise<void>,
    park: (failure: Failure) => boolean = () => false,
  ): Promise<Progress> {
    const after = before.position;
    if (after >= this.head) return before;

    const { events, end } = await this.pages.after(after);
    if (end === after) return before;
    if ((await this.attempt(events, handle)) === undefined) return { position: end };
    let position = after;
    for (const event of events) {
      const error = await this.attempt([event], handle);
      if (error) {
        const { stream, revision, type } = event;
        const failure = { stream, revision, type, message: messageOf(error) };
        // What a later release wrote may be about any stream, so nothing goes past it.
        if (error instanceof UnknownEvent || !park(failure)) {
          if (isDeepStrictEqual({ ...before.failure }, failure)) return before;
          this.notices.emit('stopped', consumer, failure);
          return { position, failure };
        }
        this.notices.emit('parked', consumer, failure);
      }
      position = event.position;
    }
    return { position: end };
  }

  /** Gives the error, if the events are at fault. One that will pass by itself is thrown. */
  async attempt(
    events: readonly LoggedEvent[],
    handle: (events: readonly LoggedEvent[]) => Promise<void>,
  ): Promise<Error | undefined> {
    try {
      await handle(events.map((event) => this.catalog.upcast(event)));
      return undefined;
    } catch (error) {
      if (isPassing(error)) throw error;
      return error as Error;
    }
  }
}
