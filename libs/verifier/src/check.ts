import { show, signed } from './arithmetic.js';
import type { AuditedEvent } from './envelope.js';
import { type Finding, type FindingCode, type Findings, missing } from './findings.js';
import { type Movement, movementsOf, type Posting, reversed } from './postings.js';
import type { SpillStore, Table } from './spill-store.js';
import type { Unfinished } from './unfinished.js';

/** An account, by the audit's own count. */
export interface Account {
  readonly id: string;
  readonly home: string;
  readonly book: string;
  readonly currency: string;
  readonly prepaid: boolean;
  readonly limit?: bigint;
  balance: bigint;
  closed: boolean;
}

/** What the checks share. */
export interface AuditContext {
  readonly notes: SpillStore;
  readonly accounts: Table<Account>;
  readonly unfinished: Unfinished;
}

/** A rule declares the data that it expects. Where an event's is otherwise, the rule throws, and that is a finding. */
export type Rule = (subject: ExaminedEvent<never>) => void;

/** One concern of the audit. */
export interface Check {
  readonly every?: Rule;
  /** By the type of the event. It runs after `every`. */
  readonly on?: Readonly<Record<string, Rule>>;
}

/** The event under examination. */
export class ExaminedEvent<Data = object> {
  readonly data: Data;
  postings: readonly Posting[] = [];
  movements: readonly Movement[] = [];
  /** A rule has said what its postings must be. */
  explained = false;
  private readonly flagged: FindingCode[] = [];

  constructor(
    readonly event: AuditedEvent<Data>,
    readonly line: number | undefined,
    private readonly context: AuditContext,
    private readonly findings: Findings,
  ) {
    this.data = event.data;
  }

  get place(): Pick<Finding, 'stream' | 'revision' | 'line'> {
    return { stream: this.event.stream, revision: this.event.revision, line: this.line };
  }

  /** The account in whose stream it is. */
  get account(): Account {
    return this.context.accounts.get(this.event.stream) ?? missing('opening of its account');
  }

  /** A key that is unique within its stream. */
  own(...parts: (string | number)[]): string {
    return [this.event.stream, ...parts].join(' ');
  }

  /** One finding of a kind for an event is enough. */
  flag(code: FindingCode, detail: string): void {
    if (this.flagged.includes(code)) return;
    this.flagged.push(code);
    this.findings.add({ code, ...this.place, detail: `${this.event.type}: ${detail}` });
  }

  expectAmount(name: string, recorded: unknown, due: bigint, code?: FindingCode): void {
    const amount = signed(recorded);
    if (amount !== due)
      this.flag(code ?? 'amount_mismatch', `${name} is ${show(amount)}, where ${show(due)} is due`);
  }

  /** Their order and grouping make no difference. */
  expectPostings(due: readonly Posting[]): void {
    this.explained = true;
    const excess = movementsOf([...this.postings, ...reversed(due)]);
    const wrong = excess.find(({ amount }) => amount !== 0n);
    if (!wrong) return;
    const { book, amount, currency } = wrong;
    this.flag('postings_mismatch', `They leave ${book} off by ${show(amount)} ${currency}`);
  }
}
