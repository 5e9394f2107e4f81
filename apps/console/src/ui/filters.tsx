import type { ComponentChildren } from 'preact';
import { useEffect, useId, useState } from 'preact/hooks';
import { refine } from '../place.js';
import type { List, Member } from '../replies.js';
import { useQuery } from '../use-query.js';

/** Each filter is a parameter of the address, and `name` says which. */
interface Props {
  readonly label: string;
  readonly name: string;
  readonly value?: string;
}

export type Options = readonly (readonly [value: string, label: string])[];

export function Filters({ children }: { children: ComponentChildren }) {
  return <div class="filters">{children}</div>;
}

export function Choice({ label, name, value = '', options }: Props & { options: Options }) {
  const group = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input
            type="radio"
            name={group}
            checked={option === value}
            onChange={() => refine({ [name]: option })}
          />
          {text}
        </label>
      ))}
    </div>
  );
}

export function Select({ label, name, value = '', options }: Props & { options: Options }) {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => refine({ [name]: currentTarget.value })}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** It applies on Enter, or on leaving the field. */
export function Search({ label, name, value = '' }: Props) {
  const [typed, setTyped] = useState(value);
  useEffect(() => setTyped(value), [value]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      spellcheck={false}
      value={typed}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      onChange={({ currentTarget }) => refine({ [name]: currentTarget.value.trim() })}
    />
  );
}

/** For the operator, who alone can list the members. */
export function useMembers(role?: Member['roles'][number]) {
  const answer = useQuery<List<Member>>('/v1/members', { whole: true });
  const options: Options = (answer.data?.items ?? [])
    .filter(({ roles }) => role === undefined || roles.includes(role))
    .map(({ id, name }) => [id, name]);
  return { answer, options };
}

export function MemberFilter({ value, role }: { value?: string; role?: 'home' }) {
  const options: Options = [['', `All ${role ?? 'member'}s`], ...useMembers(role).options];
  return <Select label="Member" name="member" value={value} options={options} />;
}
