export const FINDING_CODES = [
  // The file or the store
  'line_unreadable',
  'file_incomplete',
  'digest_mismatch',
  'log_unreadable',
  // Any event
  'event_malformed',
  'hash_mismatch',
  'chain_broken',
  'duplicate',
  'reference_missing',
  'postings_mismatch',
  'postings_unbalanced',
  'type_unexplained',
  // Money
  'amount_mismatch',
  'rate_unknown',
  'overdrawn',
  'limit_exceeded',
  'account_closed',
  'credit_exceeded',
  'hold_exceeded',
  'bill_reused',
  'refund_exceeds_charge',
  'transfer_mismatch',
  'transfer_unfinished',
  'clearing_mismatch',
  // Settlements
  'statement_mismatch',
  'statement_missing',
  'settlement_unfinished',
  'seal_missing',
  'seal_mismatch',
  'seal_chain_broken',
  'seal_signature_invalid',
  'seal_key_unknown',
  // Read models
  'read_model_differs',
  'read_models_foreign',
  // The vault
  'vault_entry_missing',
  'vault_foreign',
  'vault_unreadable',
  // The audit itself
  'audit_aborted',
] as const;

export type FindingCode = (typeof FINDING_CODES)[number];

export interface Finding {
  readonly code: FindingCode;
  readonly stream?: string;
  readonly revision?: number;
  /** In an exported file. */
  readonly line?: number;
  readonly projection?: string;
  readonly document?: string;
  /** For people. */
  readonly detail: string;
}

/** One lost event can put every later balance out, and that must hide no finding of another kind. */
const KEPT_OF_A_CODE = 100;
const MAX_DETAIL_LENGTH = 300;

export class Findings {
  readonly kept: Finding[] = [];
  omitted = 0;
  private readonly counts = new Map<FindingCode, number>();

  add(finding: Finding): void {
    const count = (this.counts.get(finding.code) ?? 0) + 1;
    this.counts.set(finding.code, count);
    if (count > KEPT_OF_A_CODE) this.omitted++;
    else this.kept.push({ ...finding, detail: finding.detail.slice(0, MAX_DETAIL_LENGTH) });
  }
}

/** Ends a rule that cannot go on, and becomes a finding. */
export class Fault extends Error {
  constructor(
    readonly code: FindingCode,
    detail: string,
  ) {
    super(detail);
  }
}

/** Stands where something should have been recorded before. */
export function missing(what: string): never {
  throw new Fault('reference_missing', `The log has no ${what} before it`);
}
