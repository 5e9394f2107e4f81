import type { CachedStream, Recalled } from './cached-stream.js';
import { type Context, systemContext } from './context.js';
import type { LedgerEvent, NewEvent, RequestMark } from './event.js';
import { chain } from './hash-chain.js';
import { revisionKey, type Slice, type StreamState, type StreamView } from './slice.js';

/** EventStoreDB takes 1 MiB in one append. A draft that is not yet full has room for any decision. */
const FULL_BYTES = 256 * 1024;
const MAX_DECISION_BYTES = 512 * 1024;

/**
 * The events that a batch of commands would append, each decided on the state that the earlier
 * ones left. A draft that met an unknown key is worthless: the loop looks the key up and decides
 * again. That keeps decisions synchronous and pure, yet lets them ask about all of history.
 */
export class Draft implements StreamView {
  readonly events: LedgerEvent[] = [];
  readonly unknownKeys = new Set<string>();
  result: StreamState;
  private bytes = 0;
  private readonly ownKeys = new Map<string, LedgerEvent>();

  constructor(
    private readonly base: Pick<CachedStream, 'state' | 'lacks'>,
    private readonly recalled: Recalled,
  ) {
    this.result = base.state;
  }

  get full(): boolean {
    return this.bytes >= FULL_BYTES;
  }

  state<State>(slice: Slice<State>): State {
    return this.result.of(slice);
  }

  recall(key: string): LedgerEvent | undefined {
    const event = this.ownKeys.get(key) ?? this.recalled.get(key);
    if (!event && !this.recalled.has(key) && !this.base.lacks(key)) this.unknownKeys.add(key);
    return event;
  }

  get revision(): number {
    return this.result.end.revision;
  }

  at(revision: number): LedgerEvent | undefined {
    const stored = this.base.state.end.revision;
    return revision > stored
      ? this.events[revision - stored - 1]
      : this.recall(revisionKey(revision));
  }

  addDue({ now, correlationId }: Context): LedgerEvent[] {
    const due = this.result.due(now);
    return due.length > 0 ? this.add(due, systemContext(now, correlationId)) : [];
  }

  /** Keeps all the events that the work adds or, if it throws, none. */
  atomically<Result>(work: () => Result): Result {
    const { result, bytes } = this;
    const { length } = this.events;
    try {
      return work();
    } catch (error) {
      [this.result, this.bytes] = [result, bytes];
      if (this.events.splice(length).length > 0) {
        this.ownKeys.clear();
        for (const event of this.events) this.noteKeys(event);
      }
      throw error;
    }
  }

  /** Adds one decision's events. The last one carries the idempotency mark. */
  add(events: readonly NewEvent[], context: Context, mark?: RequestMark): LedgerEvent[] {
    const before = this.bytes;
    const added = events.map((fact, index) => {
      const isLast = index === events.length - 1;
      const { event, bytes } = chain(this.result.end, fact, context, isLast ? mark : undefined);
      this.result = this.result.after(event);
      this.bytes += bytes;
      this.events.push(event);
      this.noteKeys(event);
      return event;
    });
    const bytes = this.bytes - before;
    if (bytes > MAX_DECISION_BYTES) throw new Error(`A decision of ${bytes} bytes is too large`);
    return added;
  }

  private noteKeys(event: LedgerEvent): void {
    for (const key of this.result.keysOf(event)) this.ownKeys.set(key, event);
  }
}
