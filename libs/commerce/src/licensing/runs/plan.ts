import { type Amount, type Decimal, parseDecimal } from '#kernel/money';
import { type Bounds, type Range, total } from '../range.js';

/** A resource in a run, where the run first reached it. */
export interface Part {
  readonly resource: string;
  readonly owner: string;
  readonly parent?: string;
  readonly licensed: boolean;
}

/** A license on which a resource runs. */
export interface LicensedUse {
  readonly resource: string;
  readonly license: string;
  /** Names the seat. A license for any number has none. */
  readonly claim?: string;
}

/** The range that a parent accepts from a resource and the unlicensed ones beneath it. */
export interface Limit extends Bounds {
  readonly parent: string;
  readonly resource: string;
  readonly payer?: string;
}

/** What a resource says that it is owed. */
export interface Usage {
  readonly amount: Decimal;
  readonly accept?: Bounds;
}

/** What one resource may charge one payer. However often a run reaches it, there is one of these. */
export interface Meter extends Range {
  readonly resource: string;
  /** The nearest licensed ancestor. Where absent, the user pays. */
  readonly payer?: string;
  readonly grantee: string;
  /** The places, in the plan's list, of the limits on its way up. */
  readonly limits: readonly number[];
  readonly used?: Usage;
}

/** Who may charge whom in a run. It is fixed as resources are acquired, and no later change to them alters it. */
export interface Plan {
  /** What the user accepts. */
  readonly accept: Bounds & { readonly max: Decimal };
  readonly parts: readonly Part[];
  readonly seats: readonly LicensedUse[];
  readonly limits: readonly Limit[];
  readonly meters: readonly Meter[];
}

export const emptyPlan = (accept: Plan['accept']): Plan => ({
  accept,
  parts: [],
  seats: [],
  limits: [],
  meters: [],
});

type Between = Pick<Meter, 'resource' | 'payer'>;

export const isSameMeter = (a: Between, b: Between): boolean =>
  a.resource === b.resource && a.payer === b.payer;

/** What the second plan adds to the first, or changes. */
export function growth(before: Plan, after: Plan): Plan {
  return {
    accept: after.accept,
    parts: after.parts.slice(before.parts.length),
    seats: after.seats.slice(before.seats.length),
    limits: after.limits.slice(before.limits.length),
    meters: after.meters.filter((meter, index) => meter !== before.meters[index]),
  };
}

export function grown(before: Plan, added: Plan): Plan {
  return {
    accept: added.accept,
    parts: [...before.parts, ...added.parts],
    seats: [...before.seats, ...added.seats],
    limits: [...before.limits, ...added.limits],
    meters: [
      ...before.meters.map(
        (meter) => added.meters.find((each) => isSameMeter(each, meter)) ?? meter,
      ),
      ...added.meters.filter((meter) => !before.meters.some((each) => isSameMeter(each, meter))),
    ],
  };
}

/** From a resource of the plan up to the root. */
export function lineOf({ parts }: Plan, resource: string | undefined): Part[] {
  const line: Part[] = [];
  const partOf = (id?: string) => parts.find((each) => each.resource === id);
  for (let part = partOf(resource); part; part = partOf(part.parent)) line.push(part);
  return line;
}

export const usersMeters = ({ meters }: Plan): Meter[] =>
  meters.filter(({ payer }) => payer === undefined);

export const metersUnder = ({ meters }: Plan, limit: number): Meter[] =>
  meters.filter(({ limits }) => limits.includes(limit));

/** The sum of some ranges. A range with no end counts its minimum toward `firm`, and takes what a limit leaves. */
export function offerOf(ranges: readonly Range[]): { min: Amount; firm: Amount; endless: boolean } {
  return {
    min: total(ranges.map(({ min }) => min)),
    firm: total(ranges.map(({ min, max }) => max ?? min)),
    endless: ranges.some(({ max }) => max === undefined),
  };
}

/** The most that the user can come to pay. */
export function exposureOf(plan: Plan): Amount {
  const { firm, endless } = offerOf(usersMeters(plan));
  return endless ? parseDecimal(plan.accept.max) : firm;
}
