import { type Amount, type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { isWithin } from '../range.js';
import type { Meter, Part, Plan, Usage } from './plan.js';

export const RULES = [
  'actual',
  'minimum',
  'above_maximum',
  'outside_expected',
  'above_limit',
] as const;

/** What one payer pays one resource, and by which rule. All but `actual` give the minimum. */
export interface RunCharge extends Pick<Meter, 'resource' | 'payer' | 'grantee'> {
  readonly owner: string;
  readonly presented: Decimal;
  readonly amount: Decimal;
  readonly rule: (typeof RULES)[number];
}

function ruleFor({ min, max }: Meter, { amount, accept = {} }: Usage): RunCharge['rule'] {
  const actual = parseDecimal(amount);
  if (!isWithin({ max }, actual)) return 'above_maximum';
  if (actual < parseDecimal(min)) return 'minimum';
  return isWithin(accept, actual) ? 'actual' : 'outside_expected';
}

export const ownerIn = ({ parts }: Plan, resource: string): string =>
  (parts.find((part) => part.resource === resource) as Part).owner;

/**
 * The charges for what was used. Every limit had room for each minimum and each stated maximum when the
 * run began. So those come first, and a charge with no maximum gets more only while its limits leave room.
 */
export function finalCharges(plan: Plan): RunCharge[] {
  const userLimit = plan.limits.length;
  const room = [...plan.limits, plan.accept].map(({ max }) =>
    max === undefined ? undefined : parseDecimal(max),
  );
  const limitsOn = ({ limits, payer }: Meter) =>
    payer === undefined ? [...limits, userLimit] : limits;
  const fits = (meter: Meter, amount: Amount) =>
    limitsOn(meter).every((place) => amount <= (room[place] ?? amount));
  const take = (meter: Meter, amount: Amount) => {
    for (const place of limitsOn(meter)) if (room[place] !== undefined) room[place] -= amount;
  };

  const used = plan.meters.flatMap((meter) =>
    meter.used ? [{ meter, usage: meter.used, rule: ruleFor(meter, meter.used) }] : [],
  );
  for (const { meter } of used) take(meter, parseDecimal(meter.min));
  const endlessLast = used.toSorted(
    (a, b) => Number(a.meter.max === undefined) - Number(b.meter.max === undefined),
  );
  for (const charge of endlessLast.filter(({ rule }) => rule === 'actual')) {
    const extra = parseDecimal(charge.usage.amount) - parseDecimal(charge.meter.min);
    if (fits(charge.meter, extra)) take(charge.meter, extra);
    else charge.rule = 'above_limit';
  }

  return used.map(({ meter: { resource, payer, grantee, min }, usage, rule }) => ({
    resource,
    owner: ownerIn(plan, resource),
    payer,
    grantee,
    presented: usage.amount,
    amount: formatDecimal(parseDecimal(rule === 'actual' ? usage.amount : min)),
    rule,
  }));
}
