import { DAY_MS, dayOf } from '../format.js';
import { type Asked, refine } from '../place.js';
import { useSession } from '../session.js';
import { Choice, type Options } from '../ui/filters.js';

const SPANS: Options = [
  ['7', '7 days'],
  ['30', '30 days'],
  ['90', '90 days'],
  ['365', 'A year'],
];
const PARTS: Options = [
  ['seller', 'As a seller'],
  ['home', 'As a home'],
];

/** The days and the part that a report is about, and the controls that choose them. */
export function useScope(asked: Asked) {
  const { member, now } = useSession();
  const span = SPANS.find(([days]) => days === asked.days)?.[0] ?? '30';
  const roles = member?.roles.toSorted().toReversed() ?? [];
  const as = roles.find((role) => role === asked.as) ?? roles[0];
  const last = Date.parse(asked.to ?? '') || now();
  const [from, to] = [dayOf(last - (Number(span) - 1) * DAY_MS), dayOf(last)];
  return {
    scope: { from, to, as },
    controls: (
      <>
        {roles.length > 1 && <Choice label="Part" name="as" value={as} options={PARTS} />}
        <Choice label="Days" name="days" value={span} options={SPANS} />
        <input
          type="date"
          aria-label="Up to"
          title="The last day"
          max={dayOf(now())}
          defaultValue={to}
          onChange={({ currentTarget: { value } }) =>
            refine({ to: value === dayOf(now()) ? '' : value })
          }
        />
      </>
    ),
  };
}
