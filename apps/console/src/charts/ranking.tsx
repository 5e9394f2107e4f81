import type { ComponentChildren } from 'preact';
import { mostOf, shareOf } from './scale.js';

export interface Rank {
  readonly key: string;
  readonly name: ComponentChildren;
  readonly value: bigint;
  readonly figure: ComponentChildren;
}

export function Ranking({ ranks }: { ranks: readonly Rank[] }) {
  const most = mostOf(ranks.map(({ value }) => value));
  return (
    <ol class="ranking">
      {ranks.map(({ key, name, value, figure }) => (
        <li key={key}>
          <span>{name}</span>
          {figure}
          <div>
            <i style={{ width: `${shareOf(value, most)}%` }} />
          </div>
        </li>
      ))}
    </ol>
  );
}
