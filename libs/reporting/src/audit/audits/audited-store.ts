import { setImmediate as nextTurn } from 'node:timers/promises';
import { Bookkeeping, type Log, type LoggedEvent, type Page } from '#kernel/ledger';
import { type AnyProjection, checkReadStore, type LogFeed, percentOf } from '#kernel/projections';
import { isOutage, messageOf, SetupError, StoreDamaged } from '#stores/drivers';
import type { Position } from '#stores/events';
import type { ReadStore } from '#stores/read-models';
import { type AuditOptions, Auditor, type AuditReport } from '#verifier';
import { ReadModelCheck } from './read-model-check.js';
import { type AuditedVault, VaultCheck } from './vault-check.js';

/** Few enough that a server keeps answering between two pages. */
const PAGE_EVENTS = 250;

export interface AuditProgress {
  readonly events: number;
  readonly percent: number;
  /** The read model that is being compared, once the log is read. */
  readonly projection?: string;
}

export type StoreAudit = AsyncGenerator<AuditProgress, AuditReport>;

/** Ends an audit wherever it is, and so removes its temporary files. */
export async function abandon(steps: AsyncGenerator<unknown, unknown> | undefined): Promise<void> {
  await steps?.return(undefined);
}

/** A log, its read models and its vault. They may be in use: an audit is of the log as it stood when that began. */
export class AuditedStore {
  constructor(
    readonly readStore: ReadStore,
    private readonly feed: LogFeed,
    private readonly projections: readonly AnyProjection[],
    private readonly vault: AuditedVault,
  ) {}

  async run(
    options?: AuditOptions,
    onProgress?: (progress: AuditProgress) => void,
  ): Promise<AuditReport> {
    const steps = this.audit(options);
    try {
      for (;;) {
        const { done, value } = await steps.next();
        if (done) return value;
        onProgress?.(value);
      }
    } finally {
      await abandon(steps);
    }
  }

  /** It works only while it is iterated, so the caller sets the pace and can give up. */
  async *audit(options?: AuditOptions): StoreAudit {
    const { log } = this.feed;
    const auditor = new Auditor(options);
    const readModels = new ReadModelCheck(this.readStore, this.feed, auditor);
    const vault = new VaultCheck(this.vault, this.feed, auditor);
    try {
      // Checkpoints are read before the head, so none is beyond it.
      if (await this.belongTogether(auditor)) await readModels.include(this.projections);
      const head = await log.head();
      let reached = log.start;
      for await (const { events, end } of pagesOf(log, head, auditor)) {
        for (const { position, ...event } of events) auditor.examine(event, { position });
        await readModels.fold(events);
        await vault.fold(events);
        reached = end;
        yield { events: auditor.events, percent: percentOf(end, log.start, head) };
      }
      // Against a part of the log, every later document would be a finding.
      if (reached < head) return auditor.conclude();
      for await (const projection of readModels.compare())
        yield { events: auditor.events, percent: 100, projection };
      for await (const _ of vault.compare(head))
        yield { events: auditor.events, percent: 100, projection: 'the vault' };
      return auditor.conclude();
    } finally {
      auditor.close();
      await readModels.close();
      await vault.close();
    }
  }

  /** Read models that are ahead of the log are a sign that it has lost its last events. */
  private async belongTogether(auditor: Auditor): Promise<boolean> {
    const { log } = this.feed;
    try {
      await checkReadStore(this.readStore, log, (await Bookkeeping.open(log)).logId);
      return true;
    } catch (error) {
      if (!(error instanceof SetupError || error instanceof StoreDamaged)) throw error;
      const detail = error.message;
      if (error instanceof SetupError) auditor.report({ code: 'read_models_foreign', detail });
      else auditor.report({ code: 'read_model_differs', detail });
      return false;
    }
  }
}

/** One event that the store cannot decode spoils its page, so the events before it are read singly. */
async function* pagesOf(log: Log, head: Position, auditor: Auditor): AsyncGenerator<Page> {
  let last: LoggedEvent | undefined;
  for (let [after, limit] = [log.start, PAGE_EVENTS]; after < head;) {
    let page: Page;
    try {
      page = await log.page(after, limit);
      if (page.end === after) throw new Error('it ends before its head');
    } catch (error) {
      if (isOutage(error)) throw error;
      if (limit > 1) {
        limit = 1;
        continue;
      }
      const detail = `The log cannot be read beyond this event: ${messageOf(error)}`;
      auditor.report({
        code: 'log_unreadable',
        stream: last?.stream,
        revision: last?.revision,
        detail,
      });
      return;
    }
    after = Math.min(page.end, head);
    last = page.events.at(-1) ?? last;
    yield { ...page, events: page.events.filter(({ position }) => position <= head), end: after };
    await nextTurn();
  }
}
