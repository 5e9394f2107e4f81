import { useState } from 'preact/hooks';
import { dateText, dayOf, dayText } from '../format.js';
import { useSession } from '../session.js';
import { mostOf, shareOf, ticksUpTo } from './scale.js';

const DAY_LABELS = 5;

export interface Series {
  readonly name: string;
  /** One for each day. */
  readonly values: readonly bigint[];
}

interface Props {
  readonly label: string;
  readonly days: readonly string[];
  /** One is drawn as columns, and several as lines. */
  readonly series: readonly Series[];
  readonly text: (value: bigint) => string;
}

/** To the keyboard and a screen reader it is a slider over the days, which reads out each one's figures. */
export function DayChart({ label, days, series, text }: Props) {
  const [pointed, setPointed] = useState<number>();
  const today = dayOf(useSession().now());
  const last = days.length - 1;
  const at = Math.min(pointed ?? last, last);
  const ticks = ticksUpTo(mostOf(series.flatMap(({ values }) => values)));
  const top = mostOf(ticks);
  const middleOf = (index: number) => ((index + 0.5) / days.length) * 100;
  const labelEvery = Math.ceil(days.length / DAY_LABELS);
  const figures = series.map(({ name, values }) => ({ name, figure: text(values[at] ?? 0n) }));
  const date = dateText(days[at] ?? '');

  function onKeyDown(event: KeyboardEvent): void {
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    setPointed(Math.max(0, Math.min(to, last)));
  }

  return (
    <div class="chart">
      <div class="ticks" aria-hidden>
        {ticks.toReversed().map((tick) => (
          <span key={tick}>{text(tick)}</span>
        ))}
      </div>
      <div
        class="plot"
        role="slider"
        tabIndex={0}
        aria-label={label}
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={at}
        aria-valuetext={`${date}: ${figures.map(({ name, figure }) => `${name} ${figure}`).join(', ')}`}
        onKeyDown={onKeyDown}
        onFocus={() => setPointed(at)}
        onBlur={() => setPointed(undefined)}
        onPointerLeave={() => setPointed(undefined)}
      >
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          {ticks.map((tick) => (
            <path key={tick} class="rule" d={`M0 ${100 - shareOf(tick, top)}H100`} />
          ))}
          {series.length > 1 &&
            series.map(({ name, values }, order) => (
              <polyline
                key={name}
                class={`series-${order}`}
                points={values
                  .map((value, index) => `${middleOf(index)},${100 - shareOf(value, top)}`)
                  .join(' ')}
              />
            ))}
        </svg>
        {days.map((day, index) => (
          <div
            key={day}
            class={index === pointed ? 'day pointed' : 'day'}
            data-today={day === today}
            onPointerEnter={() => setPointed(index)}
          >
            {series.map(({ name, values }, order) => (
              <i
                key={name}
                class={`${series.length > 1 ? 'point' : 'column'} series-${order}`}
                style={{ height: `${shareOf(values[index] ?? 0n, top)}%` }}
              />
            ))}
            {(last - index) % labelEvery === Math.floor((labelEvery - 1) / 2) && (
              <span>{dayText(day)}</span>
            )}
          </div>
        ))}
        {pointed !== undefined && (
          <div
            class={middleOf(at) > 50 ? 'readout before' : 'readout'}
            style={{ left: `${middleOf(at)}%` }}
          >
            <strong>{date}</strong>
            {figures.map(({ name, figure }, order) => (
              <p key={name} class={`key series-${order}`}>
                {name} <b>{figure}</b>
              </p>
            ))}
          </div>
        )}
      </div>
    </div>
  );
}

export function Legend({ names }: { names: readonly string[] }) {
  return (
    <div class="legend">
      {names.map((name, order) => (
        <span key={name} class={`key series-${order}`}>
          {name}
        </span>
      ))}
    </div>
  );
}
