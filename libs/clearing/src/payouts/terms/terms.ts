import { eventType, type NewEvent, type Slice, type StreamView, withEntry } from '#kernel/ledger';
import { type Amount, type Decimal, parseDecimal } from '#kernel/money';
import { PAYOUTS } from '../stream.js';
import type { Scheme } from './bank-details.js';

/** What the log knows of one version of somebody's bank details. */
export interface BankVersion {
  readonly version: number;
  /** Where the vault has them. A version with none records their removal. */
  readonly entry?: string;
  readonly schemes: readonly Scheme[];
}

/** The details are the operator's where no member is named. */
type BankChange = BankVersion & { member?: string; erases?: readonly string[] };

export const BankDetailsSet = eventType<BankChange>('BankDetailsSet');

export const MinimumPayoutSet = eventType<{ member: string; currency: string; amount: Decimal }>(
  'MinimumPayoutSet',
);

export interface Schedule {
  readonly afterEachSettlement: boolean;
  readonly leadDays: number;
}

export const PaymentScheduleSet = eventType<Schedule>('PaymentScheduleSet');

export const DEFAULT_LEAD_DAYS = 1;

export interface Terms {
  readonly operatorBank?: BankVersion;
  readonly banks: ReadonlyMap<string, BankVersion>;
  /** By member, and then by currency. */
  readonly minimums: ReadonlyMap<string, ReadonlyMap<string, Amount>>;
  readonly schedule: Schedule;
  /** While the schedule is on, the revision of the event that turned it on. */
  readonly scheduledSince?: number;
}

export const termsSlice: Slice<Terms> = {
  category: PAYOUTS,
  name: 'terms',
  version: 1,
  initial: {
    banks: new Map(),
    minimums: new Map(),
    schedule: { afterEachSettlement: false, leadDays: DEFAULT_LEAD_DAYS },
  },

  evolve(terms, event) {
    if (BankDetailsSet.is(event)) {
      const { member, erases, ...bank } = event.data;
      return member === undefined
        ? { ...terms, operatorBank: bank }
        : { ...terms, banks: withEntry(terms.banks, member, bank) };
    }
    if (MinimumPayoutSet.is(event)) {
      const { member, currency, amount } = event.data;
      const before = terms.minimums.get(member) ?? new Map<string, Amount>();
      const own = withEntry(before, currency, parseDecimal(amount));
      return { ...terms, minimums: withEntry(terms.minimums, member, own) };
    }
    if (PaymentScheduleSet.is(event)) {
      const schedule = event.data;
      const since = terms.scheduledSince ?? event.revision;
      return {
        ...terms,
        schedule,
        scheduledSince: schedule.afterEachSettlement ? since : undefined,
      };
    }
    return terms;
  },
};

/** Every event on which a bank file rests has this key for the vault entry that it uses. */
export const bankUseKey = (entry: string): string => `uses:${entry}`;

export function bankOf(stream: StreamView, member: string | undefined): BankVersion | undefined {
  const { operatorBank, banks } = stream.state(termsSlice);
  return member === undefined ? operatorBank : banks.get(member);
}

/** The version before is erased, unless a run has used it: a run's files can be made for ever. */
export function setBank(
  stream: StreamView,
  member: string | undefined,
  next: Omit<BankVersion, 'version'>,
): NewEvent<BankChange> {
  const { version = 0, entry } = bankOf(stream, member) ?? {};
  const erases = entry === undefined || stream.recall(bankUseKey(entry)) ? undefined : [entry];
  return BankDetailsSet({ member, version: version + 1, ...next, erases });
}
