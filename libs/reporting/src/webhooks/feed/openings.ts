import { type LedgerEvent, mapInChunks } from '#kernel/ledger';
import type { Annotate } from '#kernel/projections';

const READS_AT_ONCE = 50;

/**
 * Gives each event that wants it the first event of its stream. Many events do not repeat whose
 * account they are in, and the log answers that for good, however far any projection has come.
 */
export function withOpenings(wanted: (event: LedgerEvent) => boolean): Annotate {
  return async (events, { log, catalog }) => {
    const openings = new Map<string, LedgerEvent>(
      events.filter(({ revision }) => revision === 0).map((event) => [event.stream, event]),
    );
    const streams = new Set(events.filter(wanted).map(({ stream }) => stream));
    const missing = [...streams].filter((stream) => !openings.has(stream));
    await mapInChunks(missing, READS_AT_ONCE, async (stream) => {
      const first = await log.eventAt(stream, 0);
      if (!first) throw new Error(`${stream} has no first event`);
      openings.set(stream, catalog.upcast(first));
    });

    return events.map((event) =>
      wanted(event) ? { opening: openings.get(event.stream), ...event } : event,
    );
  };
}
