import type { Log, Page } from '#kernel/ledger';
import { PAGE_BYTES } from '#stores/drivers';
import type { Position } from '#stores/events';

const KEPT_BYTES = 8 * PAGE_BYTES;
const KEPT_PAGES = 50;
/** No page is added to a run of this many events, or bytes. */
const FULL_RUN = { events: 2500, bytes: 2.5 * PAGE_BYTES };

interface Kept {
  readonly after: Position;
  readonly reading: Promise<Page>;
  page?: Page;
}

/**
 * The pages of the log that were read last. A consumer gets all of them that follow on from its
 * position, so one with much to write keeps up with the others in fewer, larger steps.
 */
export class SharedPages {
  /** Newest first. */
  private kept: Kept[] = [];

  constructor(private readonly log: Log) {}

  async after(after: Position): Promise<Page> {
    let run = rest(await (this.covering(after) ?? this.read(after)).reading, after);
    while (run.events.length < FULL_RUN.events && run.bytes < FULL_RUN.bytes) {
      const page = this.covering(run.end)?.page;
      if (!page) break;
      const events = run.events.concat(rest(page, run.end).events);
      run = { events, end: page.end, bytes: run.bytes + page.bytes };
    }
    return run;
  }

  private covering(position: Position): Kept | undefined {
    return this.kept.find(({ after, page }) =>
      page ? after <= position && position < page.end : after === position,
    );
  }

  private read(after: Position): Kept {
    const kept: Kept = { after, reading: this.log.page(after) };
    let bytes = 0;
    this.kept = [kept, ...this.kept]
      .slice(0, KEPT_PAGES)
      .filter(({ page }) => (bytes += page?.bytes ?? 0) < KEPT_BYTES);
    kept.reading.then(
      (page) => (kept.page = page),
      () => (this.kept = this.kept.filter((other) => other !== kept)),
    );
    return kept;
  }
}

function rest(page: Page, after: Position): Page {
  const { events } = page;
  if ((events[0]?.position ?? Infinity) > after) return page;
  return { ...page, events: events.filter(({ position }) => position > after) };
}
