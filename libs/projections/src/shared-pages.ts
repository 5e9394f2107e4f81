import type { Position } from '#event-store';
import type { Log, Page } from '#ledger';

const KEPT_EVENTS = 5000;
const KEPT_PAGES = 50;
/** No page is added to a run of this many events. */
const FULL_RUN = 2500;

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
    while (run.events.length < FULL_RUN) {
      const page = this.covering(run.end)?.page;
      if (!page) break;
      run = { events: run.events.concat(rest(page, run.end).events), end: page.end };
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
    let events = 0;
    this.kept = [kept, ...this.kept]
      .slice(0, KEPT_PAGES)
      .filter(({ page }) => (events += page?.events.length ?? 0) < KEPT_EVENTS);
    kept.reading.then(
      (page) => (kept.page = page),
      () => (this.kept = this.kept.filter((other) => other !== kept)),
    );
    return kept;
  }
}

function rest(page: Page, after: Position): Page {
  const { events, end } = page;
  if ((events[0]?.position ?? Infinity) > after) return page;
  return { events: events.filter(({ position }) => position > after), end };
}
