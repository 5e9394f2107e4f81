import {
  type Account,
  accountAt,
  accountNotFound,
  closedProblem,
  type Decision,
  fundsProblem,
  HoldRaised,
  type Instant,
  isProblem,
  NEVER,
  placeHold,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { emptyPlan, exposureOf, growth, type Plan } from './plan.js';
import { type Acquisition, extendPlan, needsSeat } from './planning.js';
import { liveRun } from './reporting.js';
import { everyUse, type ResourceUse } from './resource-tree.js';
import {
  type Acquired,
  claimKey,
  ResourcesAcquired,
  type Run,
  runsSlice,
  RunStarted,
} from './run.js';

const MAX_RUN_MS = 30 * 86_400_000;
/** Over an account's open runs. It bounds the account's snapshot. */
const MAX_OPEN_PLAN_ITEMS = 20_000;

export const claimAbandoned = refusal(
  'run_abandoned',
  409,
  'The request was given up half-way. Send it again, with a new key.',
);
const tooManyRuns = refusal(
  'too_many_runs',
  409,
  "The account's open runs have too many resources. Finish some.",
);
// A run's hold could outlast the card, whose value goes to its issuer at expiry.
const expiringAccount = problem(
  'account_expires',
  422,
  'An account with an expiry cannot pay for runs.',
  'account',
);
const seatsTaken = (resource: string): Problem =>
  refusal(
    'seats_taken',
    409,
    `Every seat of ${resource} is taken, and the meter is not allowed. Wait, and try again with a new key.`,
  );

export interface Start {
  readonly home: string;
  readonly accept: Plan['accept'];
  readonly leaseSeconds: number;
}

/** The first claim of a run gives the run its id. */
export function startRun(
  stream: StreamView,
  { home, accept, leaseSeconds }: Start,
  acquisition: Acquisition,
  now: Instant,
): Decision<Run & Acquired> {
  const payer = accountAt(home, stream);
  if (!payer) return accountNotFound;
  if (payer.expiresAt !== undefined) return expiringAccount;
  const plan = planFor(stream, payer, emptyPlan(accept), acquisition, now);
  if (isProblem(plan)) return plan;

  const { claim: id, tree } = acquisition;
  const { account, currency } = payer;
  const exposure = exposureOf(plan);
  const held = formatDecimal(exposure);
  // No member has such a name, and only the run's end frees the hold.
  const hold =
    fundsProblem(payer, exposure) ??
    placeHold(stream, {
      id,
      account,
      owner: `run:${id}`,
      amount: held,
      expiresAt: NEVER,
      terms: {},
    });
  if (isProblem(hold)) return hold;
  const lease = {
    leaseSeconds,
    expiresAt: timeOf(now + leaseSeconds * 1000),
    endsBy: timeOf(now + MAX_RUN_MS),
  };
  return [
    hold,
    RunStarted({
      id,
      claim: id,
      account,
      home,
      currency,
      resource: tree.resource.id,
      held,
      ...lease,
      ...summaryOf(plan, tree),
      plan,
    }),
  ];
}

export interface Addition {
  readonly id: string;
  readonly home: string;
  /** In the place of what the user accepted so far. */
  readonly accept?: Plan['accept'];
}

export function acquireMore(
  stream: StreamView,
  { id, home, accept }: Addition,
  acquisition: Acquisition,
  now: Instant,
): Decision<Acquired> {
  const run = liveRun(stream, id, home, now);
  if (isProblem(run)) return run;
  const payer = accountAt(home, stream) as Account;
  const before = { ...run.plan, accept: accept ?? run.plan.accept };
  const plan = planFor(stream, payer, before, acquisition, now);
  if (isProblem(plan)) return plan;

  const { claim, tree } = acquisition;
  const more = exposureOf(plan) - parseDecimal(run.held);
  const acquired = { id, claim, ...summaryOf(plan, tree), added: growth(before, plan) };
  if (more <= 0n) return ResourcesAcquired({ ...acquired, held: run.held });
  const held = formatDecimal(exposureOf(plan));
  return (
    fundsProblem(payer, more) ?? [
      HoldRaised({ id, by: formatDecimal(more) }),
      ResourcesAcquired({ ...acquired, held }),
    ]
  );
}

function planFor(
  stream: StreamView,
  payer: Account,
  before: Plan,
  acquisition: Acquisition,
  now: Instant,
): Plan | Problem {
  const { tree, claim, isSeated } = acquisition;
  if (stream.recall(claimKey(claim))) return claimAbandoned;
  if (tree.resource.currency !== payer.currency) {
    return problem(
      'currency_mismatch',
      422,
      `resource is in ${tree.resource.currency}, and the account in ${payer.currency}.`,
      'resource',
    );
  }
  const barred = closedProblem(payer, now) ?? crowdedProblem(stream);
  if (barred) return barred;
  const plan = extendPlan(before, acquisition);
  if (!isProblem(plan)) return plan;

  // Where only a seat is missing, waiting helps, and the caller should hear that.
  const waiting = everyUse(tree).find(
    ({ licenses }) =>
      licenses.length > 0 &&
      licenses.every((license) => needsSeat(before, license) && !isSeated(license)),
  );
  return waiting && !isProblem(extendPlan(before, { ...acquisition, isSeated: () => true }))
    ? seatsTaken(waiting.resource.id)
    : plan;
}

function crowdedProblem(stream: StreamView): Problem | undefined {
  let items = 0;
  for (const { plan } of stream.state(runsSlice).values()) {
    items += plan.parts.length + plan.seats.length + plan.limits.length + plan.meters.length;
  }
  return items > MAX_OPEN_PLAN_ITEMS ? tooManyRuns : undefined;
}

function summaryOf(
  { seats, meters }: Plan,
  tree: ResourceUse,
): Pick<Acquired, 'licensed' | 'metered' | 'secrets'> {
  const reached = new Map(everyUse(tree).map(({ resource }) => [resource.id, resource.secret]));
  const among = (items: readonly { resource: string }[]) =>
    [...reached.keys()].filter((id) => items.some(({ resource }) => resource === id));
  return {
    licensed: among(seats),
    metered: among(meters),
    secrets: [...reached].flatMap(([resource, entry]) =>
      entry === undefined ? [] : { resource, entry },
    ),
  };
}
