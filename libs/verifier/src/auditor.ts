import { messageOf, StoreUnavailable } from '#stores/drivers';
import { show } from './arithmetic.js';
import { type Account, type AuditContext, type Check, ExaminedEvent, type Rule } from './check.js';
import { type AuditedEvent, envelopeFault, isStreamName } from './envelope.js';
import { Fault, type Finding, Findings } from './findings.js';
import { movementsOf, postingsIn } from './postings.js';
import { accounts } from './rules/accounts.js';
import { cards } from './rules/cards.js';
import { chains } from './rules/chains.js';
import { clearings } from './rules/clearings.js';
import { credit } from './rules/credit.js';
import { runs } from './rules/runs.js';
import { sales } from './rules/sales.js';
import { Seals, type TrustAnchors } from './rules/seals.js';
import { statements } from './rules/statements.js';
import { tokens } from './rules/tokens.js';
import { transfers } from './rules/transfers.js';
import { SpillStore, type Table } from './spill-store.js';
import { Unfinished } from './unfinished.js';

/** `accounts` comes before those that read a balance, which is then the one after the event. */
const CHECKS = [
  chains,
  accounts,
  credit,
  sales,
  cards,
  transfers,
  tokens,
  runs,
  clearings,
  statements,
];

const MAX_TYPES_LISTED = 100;

export interface AuditOptions extends TrustAnchors {
  readonly notesInMemory?: number;
}

export interface AuditReport {
  readonly passed: boolean;
  readonly events: number;
  readonly findings: readonly Finding[];
  /** Findings beyond the first hundred of each code. */
  readonly findingsOmitted: number;
  readonly lastSeal?: { readonly settlement: number; readonly hash: string };
  /** Those after the last seal's cut. */
  readonly unsealedEvents: number;
  /** Transfers and settlements that have begun lately, and not yet ended. */
  readonly underWay: number;
  /** Types whose events moved money by no rule that this release knows. */
  readonly unexplainedTypes: readonly string[];
}

/** A book by the audit's own sums, as of the last event that named it. */
export interface AuditedBook extends Pick<AuditedEvent, 'stream' | 'revision'> {
  readonly book: string;
  readonly currency: string;
  readonly balance: string;
  readonly position?: number;
}

/**
 * Takes a history one event at a time, in the log's order. It trusts no event's shape and stops at no
 * fault. It knows events only as the manual describes them, and runs none of the code that wrote them.
 */
export class Auditor {
  events = 0;
  private readonly findings = new Findings();
  private readonly context: AuditContext;
  private readonly seals: Seals;
  private readonly checks: readonly Check[];
  private readonly ledger: Table<Omit<AuditedBook, 'balance'> & { balance: bigint }>;
  private readonly unexplainedTypes = new Set<string>();

  constructor(private readonly options: AuditOptions = {}) {
    const notes = new SpillStore(options.notesInMemory);
    const unfinished = new Unfinished(notes);
    this.context = { notes, unfinished, accounts: notes.table<Account>('account') };
    this.ledger = notes.table('book');
    this.seals = new Seals(options);
    this.checks = [...CHECKS.map((check) => check(this.context)), this.seals];
  }

  /** `line` is its place in a file, and `position` in a store. */
  examine(record: object, { line, position }: { line?: number; position?: number } = {}): void {
    this.events++;
    const fault = envelopeFault(record);
    const event = record as AuditedEvent<never>;
    if (fault) {
      const { stream, revision } = event;
      const place = isStreamName(stream) && Number.isSafeInteger(revision) && { stream, revision };
      this.report({ code: 'event_malformed', ...place, line, detail: fault });
      return;
    }

    const subject = new ExaminedEvent(event, line, this.context, this.findings);
    this.context.unfinished.pass(event.time);
    apply(() => this.post(subject, position), subject);
    for (const { every, on = {} } of this.checks) {
      if (every) apply(every, subject);
      if (Object.hasOwn(on, event.type)) apply(on[event.type] as Rule, subject);
    }
    if (subject.postings.length > 0 && !subject.explained) this.noteUnexplained(subject);
    this.context.notes.tidy();
  }

  /** For what the caller finds in the file or the store around the events. */
  report(finding: Finding): void {
    this.findings.add(finding);
  }

  *books(): Generator<AuditedBook> {
    for (const [, book] of this.ledger.entries()) yield { ...book, balance: show(book.balance) };
  }

  /** Call it once, after the last event. */
  conclude(): AuditReport {
    let underWay = 0;
    for (const { finding, overdue } of this.context.unfinished.remaining()) {
      if (overdue) this.report(finding);
      else underWay++;
    }
    const { seal } = this.options;
    if (seal !== undefined && !this.seals.anchorSeen)
      this.report({
        code: 'seal_missing',
        detail: `The history has no seal with the hash ${seal}`,
      });

    return {
      passed: this.findings.kept.length === 0,
      events: this.events,
      findings: this.findings.kept,
      findingsOmitted: this.findings.omitted,
      lastSeal: this.seals.last,
      unsealedEvents: this.events - this.seals.sealedEvents,
      underWay,
      unexplainedTypes: [...this.unexplainedTypes],
    };
  }

  /** Removes its temporary file, if it needed one. */
  close(): void {
    this.context.notes.close();
  }

  private noteUnexplained(subject: ExaminedEvent): void {
    const { type } = subject.event;
    // The rules for a type that moves money say how, so one whose rules are silent moves none.
    if (this.checks.some(({ on = {} }) => Object.hasOwn(on, type))) {
      subject.expectPostings([]);
    } else if (!this.unexplainedTypes.has(type) && this.unexplainedTypes.size < MAX_TYPES_LISTED) {
      this.unexplainedTypes.add(type);
      subject.flag('type_unexplained', 'It moves money by no rule that this release knows');
    }
  }

  private post(subject: ExaminedEvent, position: number | undefined): void {
    const { stream, revision } = subject.event;
    subject.postings = postingsIn(subject.data);
    subject.movements = movementsOf(subject.postings);
    for (const { book, currency, amount } of subject.movements) {
      const key = `${book} ${currency}`;
      const balance = (this.ledger.get(key)?.balance ?? 0n) + amount;
      this.ledger.set(key, { book, currency, balance, stream, revision, position });
    }
  }
}

function apply(rule: Rule, subject: ExaminedEvent<never>): void {
  try {
    rule(subject);
  } catch (error) {
    // A full disk under the spill store says nothing about the ledger.
    if (error instanceof StoreUnavailable) throw error;
    if (error instanceof Fault) subject.flag(error.code, error.message);
    else subject.flag('event_malformed', `Its data is not that of its type (${messageOf(error)})`);
    // The finding says more than that no rule explained it.
    subject.explained = true;
  }
}
