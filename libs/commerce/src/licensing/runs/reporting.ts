import {
  type Decision,
  type Instant,
  isProblem,
  type Problem,
  problem,
  refusal,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import type { Usage } from './plan.js';
import {
  ending,
  hasLapsed,
  type Heartbeat,
  type Reading,
  type Run,
  type RunEnd,
  RunEnded,
  runEndKey,
  RunRenewed,
  runsSlice,
  withUsage,
} from './run.js';

export const runNotFound = problem('run_not_found', 404, 'There is no such run.');
const runOver = (how: string): Problem =>
  refusal('run_over', 409, `The run has ${how}, and nothing was changed.`);

export const notInRun = (field: string): Problem =>
  problem('not_in_run', 422, `${field} is not part of this run.`, field);

/** One of the home's runs, if its lease holds. */
export function liveRun(stream: StreamView, id: string, home: string, now: Instant): Run | Problem {
  const run = stream.state(runsSlice).get(id);
  if (run?.home === home) return hasLapsed(run, now) ? runOver('expired') : run;
  const end = stream.recall(runEndKey(id));
  return RunEnded.is(end) && end.data.home === home ? runOver(end.data.status) : runNotFound;
}

/** A resource's whole charge so far. Without `payer`, it is that to each of its payers. */
export interface Presented extends Usage {
  readonly resource: string;
  readonly payer?: string;
}

export interface ChargeReport {
  readonly id: string;
  readonly home: string;
  readonly charges: readonly Presented[];
}

/** A licensed resource has no meter, so what it presents is passed over. */
function readingsOf({ plan, account }: Run, charges: readonly Presented[]): Reading[] | Problem {
  for (const [index, { resource, payer }] of charges.entries()) {
    const has = (id: string) => plan.parts.some((part) => part.resource === id);
    if (!has(resource)) return notInRun(`charges[${index}].resource`);
    if (payer !== undefined && payer !== account && !has(payer))
      return notInRun(`charges[${index}].payer`);
  }
  return plan.meters.flatMap(({ resource, payer }) => {
    const own = charges.filter((each) => each.resource === resource);
    const presented =
      own.find((each) => each.payer === (payer ?? account)) ??
      own.find((each) => each.payer === undefined);
    return presented ? { resource, payer, amount: presented.amount, accept: presented.accept } : [];
  });
}

export function renewRun(
  stream: StreamView,
  report: ChargeReport & { leaseSeconds?: number },
  now: Instant,
): Decision<Heartbeat> {
  const run = liveRun(stream, report.id, report.home, now);
  if (isProblem(run)) return run;
  const usage = readingsOf(run, report.charges);
  if (isProblem(usage)) return usage;
  const { leaseSeconds = run.leaseSeconds } = report;
  const expiresAt = timeOf(Math.min(now + leaseSeconds * 1000, Date.parse(run.endsBy)));
  return RunRenewed({ id: run.id, leaseSeconds, expiresAt, usage });
}

/** What heartbeats reported stands, unless it is presented anew. */
export function finishRun(
  stream: StreamView,
  report: ChargeReport,
  now: Instant,
): Decision<RunEnd> {
  const run = liveRun(stream, report.id, report.home, now);
  if (isProblem(run)) return run;
  const usage = readingsOf(run, report.charges);
  return isProblem(usage) ? usage : ending(withUsage(run, usage), 'finished');
}
