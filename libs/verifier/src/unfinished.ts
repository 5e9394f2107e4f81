import type { Finding } from './findings.js';
import type { SpillStore, Table } from './spill-store.js';

const PATIENCE_MS = 60 * 60 * 1000;
/** A longer silence may be downtime, in which nothing could have been finished. */
const LONGEST_STEP_MS = 5 * 60 * 1000;

/**
 * Work of several appends that has begun. A served ledger always has some, and so has any export of it.
 * It is a finding only once the log shows that the ledger has been at work for an hour since.
 */
export class Unfinished {
  private readonly open: Table<{ finding: Finding; since: number }>;
  private latest: number | undefined;
  private workedMs = 0;

  constructor(notes: SpillStore) {
    this.open = notes.table('unfinished');
  }

  pass(time: string): void {
    const now = Date.parse(time);
    const latest = this.latest ?? now;
    // Clocks that differ count nothing twice, and one that was once far ahead does not stop the count.
    if (now < latest && now > latest - PATIENCE_MS) return;
    this.workedMs += Math.max(0, Math.min(now - latest, LONGEST_STEP_MS));
    this.latest = now;
  }

  begin(key: string, finding: Finding): void {
    this.open.set(key, { finding, since: this.workedMs });
  }

  end(key: string): void {
    this.open.delete(key);
  }

  *remaining(): Generator<{ finding: Finding; overdue: boolean }> {
    for (const [, { finding, since }] of this.open.entries())
      yield { finding, overdue: this.workedMs - since > PATIENCE_MS };
  }
}
