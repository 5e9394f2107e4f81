import type { Log, LoggedEvent } from '#kernel/ledger';

/** Where an event is. An index holds no more, so that the log stays the only source of facts. */
export interface Pointer {
  readonly stream: string;
  readonly revision: number;
}

/** A read store scans in ascending order only. As text, this falls as a position or a time grows. */
export const newestFirst = (value: number): string =>
  (BigInt(Number.MAX_SAFE_INTEGER) - BigInt(value)).toString(36).padStart(11, '0');

export async function eventsAt(log: Log, pointers: readonly Pointer[]): Promise<LoggedEvent[]> {
  const events: LoggedEvent[] = [];
  for (const stream of new Set(pointers.map((pointer) => pointer.stream))) {
    const revisions = pointers
      .filter((each) => each.stream === stream)
      .map((each) => each.revision);
    events.push(...(await log.eventsAt(stream, revisions)));
  }
  return events.sort((a, b) => a.position - b.position);
}
