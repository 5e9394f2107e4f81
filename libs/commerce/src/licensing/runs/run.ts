import {
  ACCOUNT,
  eventType,
  HoldCaptured,
  type Instant,
  type NewEvent,
  type Slice,
  withChange,
  withEntry,
  withoutEntry,
} from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal, type Posting, posting } from '#kernel/money';
import { resourceBook } from '../clearing/books.js';
import { paidByUser } from '../clearing/metered.js';
import { total } from '../range.js';
import { finalCharges, ownerIn, type RunCharge } from './final-charges.js';
import { grown, isSameMeter, type LicensedUse, type Meter, type Plan, type Usage } from './plan.js';

/** An application at work under a user's account. Its hold has the same id. */
export interface Run {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly currency: string;
  readonly resource: string;
  readonly held: Decimal;
  readonly leaseSeconds: number;
  readonly expiresAt: string;
  /** No heartbeat keeps it beyond this, so none keeps a seat long after its license. */
  readonly endsBy: string;
  readonly plan: Plan;
}

/** What one request acquired. */
export interface Acquired {
  readonly id: string;
  readonly claim: string;
  readonly held: Decimal;
  readonly licensed: readonly string[];
  readonly metered: readonly string[];
  /** Vault entries. */
  readonly secrets: readonly { readonly resource: string; readonly entry: string }[];
}

export type Reading = Usage & Pick<Meter, 'resource' | 'payer'>;

export interface Heartbeat extends Pick<Run, 'id' | 'leaseSeconds' | 'expiresAt'> {
  readonly usage: readonly Reading[];
}

export interface RunEnd extends Pick<Run, 'id' | 'account' | 'home' | 'currency' | 'resource'> {
  readonly status: 'finished' | 'expired';
  /** By the user. */
  readonly paid: Decimal;
  readonly charges: readonly RunCharge[];
  readonly seats: readonly LicensedUse[];
  readonly postings: readonly Posting[];
}

export const RunStarted = eventType<Run & Acquired>('RunStarted');
export const ResourcesAcquired = eventType<Acquired & { added: Plan }>('ResourcesAcquired');
export const RunRenewed = eventType<Heartbeat>('RunRenewed');
export const RunEnded = eventType<RunEnd>('RunEnded');

/** This claim will never be part of a run, so the seats that it took can be freed. */
export const ClaimAbandoned = eventType<{ claim: string }>('ClaimAbandoned');

export const claimKey = (claim: string): string => `claim:${claim}`;
export const runEndKey = (run: string): string => `run-end:${run}`;

export const hasLapsed = ({ expiresAt }: Run, now: Instant): boolean =>
  now >= Date.parse(expiresAt);

export function withUsage(run: Run, usage: readonly Reading[]): Run {
  const meters = run.plan.meters.map((meter) => {
    const reading = usage.find((each) => isSameMeter(each, meter));
    return reading ? { ...meter, used: { amount: reading.amount, accept: reading.accept } } : meter;
  });
  return { ...run, plan: { ...run.plan, meters } };
}

/** Frees the hold and pays for what was used, in one append. */
export function ending(run: Run, status: RunEnd['status']): [NewEvent, NewEvent<RunEnd>] {
  const { id, account, home, currency, resource, held, plan } = run;
  const charges = finalCharges(plan);
  const users = charges.filter(({ payer }) => payer === undefined);
  const postings = [
    ...paidByUser(run, users),
    ...charges.flatMap(({ payer, owner, resource, amount }) =>
      payer === undefined
        ? []
        : posting(
            resourceBook(ownerIn(plan, payer), payer),
            resourceBook(owner, resource),
            parseDecimal(amount),
            currency,
          ),
    ),
  ].filter(({ amount }) => parseDecimal(amount) > 0n);
  const paid = formatDecimal(total(users.map(({ amount }) => amount)));
  return [
    HoldCaptured({ id, amount: held }),
    RunEnded({
      id,
      account,
      home,
      currency,
      resource,
      status,
      paid,
      charges,
      seats: plan.seats,
      postings,
    }),
  ];
}

/** In runs, and their meters and seats. It keeps what falls due at once within one append. */
const MAX_DUE_WEIGHT = 200;

const weightOf = ({ plan }: Run): number => 1 + plan.meters.length + plan.seats.length;

export const runsSlice: Slice<ReadonlyMap<string, Run>> = {
  category: ACCOUNT,
  name: 'runs',
  version: 1,
  initial: new Map(),

  evolve(runs, event) {
    if (RunStarted.is(event)) {
      const { claim, licensed, metered, secrets, ...run } = event.data;
      return withEntry(runs, run.id, run);
    }
    if (ResourcesAcquired.is(event)) {
      const { id, held, added } = event.data;
      return withChange(runs, id, ({ plan }) => ({ held, plan: grown(plan, added) }));
    }
    if (RunRenewed.is(event)) {
      const { id, leaseSeconds, expiresAt, usage } = event.data;
      return withChange(runs, id, (run) => ({ ...withUsage(run, usage), leaseSeconds, expiresAt }));
    }
    return RunEnded.is(event) ? withoutEntry(runs, event.data.id) : runs;
  },

  keys(event) {
    if (RunEnded.is(event)) return [runEndKey(event.data.id)];
    return RunStarted.is(event) || ResourcesAcquired.is(event) || ClaimAbandoned.is(event)
      ? [claimKey(event.data.claim)]
      : [];
  },

  // A run that must wait for a later append keeps its hold meanwhile, so nothing is spent twice.
  due(runs, now) {
    const events: NewEvent[] = [];
    let weight = 0;
    for (const run of runs.values()) {
      if (!hasLapsed(run, now)) continue;
      weight += weightOf(run);
      if (events.length > 0 && weight > MAX_DUE_WEIGHT) break;
      events.push(...ending(run, 'expired'));
    }
    return events;
  },
};
