import { useEffect, useState } from 'preact/hooks';
import { dateText, DAY_MS, timeText } from '../format.js';
import { refine } from '../place.js';
import type { List } from '../replies.js';
import { useSession } from '../session.js';
import { useQuery } from '../use-query.js';

const STEPS = 200;

const timeAt = (instant: number): string => `${new Date(instant).toISOString().slice(0, 19)}Z`;

/** Sets `asOf`, by a slider over the ledger's life or to the second. */
export function TimeControl({ asOf }: { asOf?: string }) {
  const { member, now } = useSession();
  const { data } = useQuery<List<{ time?: string; timestamp?: string }>>(
    member ? '/v1/feed?limit=1' : '/v1/events?type=LedgerOpened',
  );
  const first = data?.items[0]?.time ?? data?.items[0]?.timestamp;
  const end = now();
  const start = first === undefined ? end - DAY_MS : Date.parse(first);
  const timeOfStep = (step: number) =>
    step === STEPS ? undefined : timeAt(start + ((end - start) * step) / STEPS);

  // While the slider is dragged only the field follows it, and the ledger is asked on release.
  const [dragged, setDragged] = useState<number>();
  useEffect(() => setDragged(undefined), [asOf]);
  const chosen = Date.parse(asOf ?? '') || end;
  const step = dragged ?? Math.round(((chosen - start) / (end - start)) * STEPS);
  const shown = dragged === undefined ? timeAt(chosen) : (timeOfStep(dragged) ?? timeAt(end));

  return (
    <div class="panel time-control" role="group" aria-label="Time">
      <label>
        As of
        <input
          type="datetime-local"
          step={1}
          max="9999-12-31T23:59:59"
          value={shown.slice(0, 19)}
          onChange={({ currentTarget: { valueAsNumber } }) => {
            if (!Number.isNaN(valueAsNumber)) refine({ asOf: timeAt(valueAsNumber) });
          }}
        />
        UTC
      </label>
      <div class="slider">
        <span>{dateText(timeAt(start))}</span>
        <input
          type="range"
          aria-label="Move through time"
          aria-valuetext={timeText(shown)}
          max={STEPS}
          value={step}
          onInput={({ currentTarget }) => setDragged(currentTarget.valueAsNumber)}
          onChange={({ currentTarget }) =>
            refine({ asOf: timeOfStep(currentTarget.valueAsNumber) })
          }
        />
        <button disabled={asOf === undefined} onClick={() => refine({ asOf: undefined })}>
          Now
        </button>
      </div>
    </div>
  );
}
