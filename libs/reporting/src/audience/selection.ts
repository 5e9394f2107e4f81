import { DateTime } from 'luxon';
import { type Context, fail, invalidField, memberInView, problem, timeOf } from '#kernel/ledger';
import type { IndexRange } from '#kernel/projections';
import type { Role } from '#payments/members';
import { dayOf } from './audience.projection.js';
import type { AudienceFileQuery, Dimension } from './audience.shapes.js';
import type { Viewpoint } from './tally.js';

const DEFAULT_DAYS = 30;

const lacksRole = problem('forbidden', 403, 'The member has no such role.', 'as');

/** What a caller has asked for, narrowed to what it may see. */
export interface Selection {
  readonly from: string;
  readonly to: string;
  readonly by: Dimension[];
  readonly only: Partial<Record<Dimension, string>>;
  readonly viewpoint: Viewpoint;
}

const daysBefore = (day: string, days: number): string =>
  DateTime.fromISO(day, { zone: 'utc' }).minus({ days }).toFormat('yyyy-MM-dd');

export function select(
  context: Context,
  roles: readonly Role[] | undefined,
  query: AudienceFileQuery,
): Selection {
  const { to = dayOf(timeOf(context.now)), from = daysBefore(to, DEFAULT_DAYS - 1) } = query;
  if (from > to) fail(invalidField('from', 'must not be after `to`'));
  if (query.rankIn !== undefined && query.top === undefined)
    fail(invalidField('rankIn', 'needs `top`'));

  const viewpoint = query.as ?? (roles && (roles.includes('seller') ? 'seller' : 'home'));
  if (viewpoint && roles && !roles.includes(viewpoint)) fail(lacksRole);
  const { seller, resource, home, serviceClass, by = 'day' } = query;
  const only = { seller, resource, home, serviceClass };
  if (viewpoint) only[viewpoint] = memberInView(context, only[viewpoint]);
  return { from, to, by: by.split(',') as Dimension[], only, viewpoint };
}

export function rangeOf({ from, to, only: { seller, home } }: Selection): IndexRange {
  const days = { above: daysBefore(from, 1), upTo: to };
  if (seller !== undefined) return { index: 'bySeller', equal: [seller], ...days };
  if (home !== undefined) return { index: 'byHome', equal: [home], ...days };
  return { index: 'byDay', ...days };
}
