import { eventType, type Slice } from '#kernel/ledger';
import { NETWORK } from '#payments/members';

const DAY_SECONDS = 24 * 60 * 60;
export const MAX_DEADLINE_SECONDS = 90 * DAY_SECONDS;
export const BEARERS = ['seller', 'home'] as const;

export interface ReportRules {
  /** A line may be this old when it is reported. */
  readonly deadlineSeconds: number;
  /** Who goes without where a line exceeds the customer's credit or balance. */
  readonly excessBorneBy: (typeof BEARERS)[number];
}

/** The seller chose to serve unchecked, so unless the operator says otherwise the risk is its own. */
export const DEFAULT_RULES: ReportRules = {
  deadlineSeconds: 7 * DAY_SECONDS,
  excessBorneBy: 'seller',
};

export const ReportRulesSet = eventType<ReportRules>('ReportRulesSet');

export const rulesSlice: Slice<ReportRules> = {
  category: NETWORK,
  name: 'report rules',
  version: 1,
  initial: DEFAULT_RULES,
  evolve: (rules, event) => (ReportRulesSet.is(event) ? event.data : rules),
};
