import { type Problem, refusal } from '#kernel/ledger';
import { formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import { graphTooLarge, MAX_RESOURCES_IN_A_RUN } from '../catalog/resource.js';
import type { License } from '../licenses/license.js';
import type { Bounds, Range } from '../range.js';
import {
  isSameMeter,
  type Limit,
  lineOf,
  type Meter,
  metersUnder,
  offerOf,
  type Plan,
  usersMeters,
} from './plan.js';
import type { ResourceUse } from './resource-tree.js';

/**
 * With the longest names, these keep a run's start within what one decision may write, and its end
 * within half of that: it may fall due together with all of the account's holds.
 */
const MAX_LIMITS = 500;
const MAX_LIMITED_METERS = 10_000;

const unlicensed = (resource: string): Problem =>
  refusal(
    'license_required',
    403,
    `${resource} is not metered, and no license in force covers this use of it.`,
  );
const barred = ({ resource, grantee }: ResourceUse): Problem =>
  refusal(
    'resource_barred',
    403,
    `${resource.id} charged above its maximum, and is barred for ${grantee} until the operator clears it.`,
  );
const suspended = (resource: string): Problem =>
  refusal('owner_suspended', 403, `The owner of ${resource} is suspended.`);

export interface Acquisition {
  readonly tree: ResourceUse;
  /** The resource of the run beneath which it goes. Where absent, it is directly beneath the user. */
  readonly parent?: string;
  readonly claim: string;
  /** Whether the claim has one of this license's seats. */
  readonly isSeated: (license: License) => boolean;
  readonly isSuspended: (member: string) => boolean;
}

/** Where charges from beneath a resource go, and the limits on their way. */
interface Scope {
  readonly parent?: string;
  readonly payer?: string;
  readonly limits: readonly number[];
}

/** Whether a use needs a new seat on a license: there is a number of them, and the run has none yet. */
export const needsSeat = ({ seats }: Plan, license: License): boolean =>
  license.seats !== undefined && !seats.some((seat) => seat.license === license.id);

/** The plan with a further tree of resources in it, or the first thing that cannot be acquired. */
export function extendPlan(
  before: Plan,
  { tree, parent, claim, isSeated, isSuspended }: Acquisition,
): Plan | Problem {
  const [parts, seats, limits, meters] = [
    [...before.parts],
    [...before.seats],
    [...before.limits],
    [...before.meters],
  ];

  function visit(use: ResourceUse, scope: Scope): Problem | undefined {
    const { id: resource, owner } = use.resource;
    const license =
      use.licenses.find((each) => !needsSeat(before, each)) ?? use.licenses.find(isSeated);
    if (!parts.some((part) => part.resource === resource)) {
      parts.push({ resource, owner, parent: scope.parent, licensed: license !== undefined });
    }
    let inner: Scope = { parent: resource, payer: resource, limits: [] };
    if (!license) {
      if (!use.charge && !use.free) return unlicensed(resource);
      inner = { parent: resource, payer: scope.payer, limits: limitsFor(use, scope) };
      const refused = use.charge && meter(use, use.charge, inner);
      if (refused) return refused;
    } else if (!seats.some((seat) => seat.license === license.id)) {
      seats.push({
        resource,
        license: license.id,
        claim: license.seats === undefined ? undefined : claim,
      });
    }
    if (
      Math.max(parts.length, seats.length + meters.length) > MAX_RESOURCES_IN_A_RUN ||
      limits.length > MAX_LIMITS
    )
      return graphTooLarge;

    for (const child of use.uses) {
      const refused = visit(child, inner);
      if (refused) return refused;
    }
    return undefined;
  }

  function limitsFor(
    { accepted, resource: { id: resource } }: ResourceUse,
    { parent, payer, limits: above }: Scope,
  ): readonly number[] {
    if (!accepted || parent === undefined) return above;
    const limit = { parent, resource, payer, min: accepted.min, max: accepted.max };
    const known = placeOf(limits, limit);
    return [...above, known >= 0 ? known : limits.push(limit) - 1];
  }

  function meter(
    use: ResourceUse,
    { min, max }: Range,
    { payer, limits: above }: Scope,
  ): Problem | undefined {
    const { id: resource, secret } = use.resource;
    if (use.barred) return barred(use);
    const stopped = parts.find(
      (part) => (part.resource === resource || part.resource === payer) && isSuspended(part.owner),
    );
    if (stopped) return suspended(stopped.resource);

    const place = meters.findIndex((each) => isSameMeter(each, { resource, payer }));
    const known = meters[place];
    // A secret cannot be given back, so to be shown it is to use the resource.
    const used = secret === undefined ? undefined : { amount: ZERO };
    if (!known)
      meters.push({ resource, payer, grantee: use.grantee, min, max, limits: above, used });
    else
      meters[place] = {
        ...known,
        limits: [...new Set([...known.limits, ...above])],
        used: known.used ?? used,
      };
    return undefined;
  }

  const plan = { accept: before.accept, parts, seats, limits, meters };
  return (
    visit(tree, scopeBeneath(before, parent)) ?? limitProblem(plan, before.limits.length) ?? plan
  );
}

const placeOf = (
  limits: readonly Limit[],
  wanted: Pick<Limit, 'resource' | 'payer'> & { parent?: string },
): number =>
  limits.findIndex((limit) => limit.parent === wanted.parent && isSameMeter(limit, wanted));

function scopeBeneath(plan: Plan, parent: string | undefined): Scope {
  const line = lineOf(plan, parent);
  const payer = line.find(({ licensed }) => licensed);
  const between = payer ? line.slice(0, line.indexOf(payer)) : line;
  const limits = between.map((part) => placeOf(plan.limits, { ...part, payer: payer?.resource }));
  return { parent, payer: payer?.resource, limits: limits.filter((place) => place >= 0) };
}

/** Deeper limits are later in the list, and go first: they name the cause more closely. */
function limitProblem(plan: Plan, checkedBefore: number): Problem | undefined {
  if (plan.meters.reduce((sum, { limits }) => sum + limits.length, 0) > MAX_LIMITED_METERS)
    return graphTooLarge;
  const problems = plan.limits.map((limit, place) =>
    rangeProblem(
      metersUnder(plan, place),
      place < checkedBefore ? { max: limit.max } : limit,
      limit.resource,
      limit.parent,
    ),
  );
  const charging = usersMeters(plan)
    .filter(({ max }) => max !== ZERO)
    .map(({ resource }) => resource);
  const named =
    charging.length > 5 ? `${charging.slice(0, 5).join(', ')} and others` : charging.join(', ');
  return (
    problems.findLast(Boolean) ??
    rangeProblem(usersMeters(plan), plan.accept, named || 'The run', 'the user')
  );
}

function rangeProblem(
  meters: readonly Meter[],
  { min, max }: Bounds,
  offerer: string,
  accepter: string,
): Problem | undefined {
  const offer = offerOf(meters);
  const tooHigh = max !== undefined && offer.firm > parseDecimal(max);
  if (!tooHigh && (min === undefined || offer.min >= parseDecimal(min))) return undefined;
  const range = `from ${formatDecimal(offer.min)} to ${formatDecimal(offer.firm)}${offer.endless ? ' or more' : ''}`;
  const bound = tooHigh ? `at most ${max}` : `at least ${String(min)}`;
  return refusal(
    'range_not_accepted',
    402,
    `${offerer} would charge ${range}, and ${accepter} accepts ${bound}.`,
  );
}
