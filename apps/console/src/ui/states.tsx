import type { ComponentChildren } from 'preact';
import type { ApiError } from '../api.js';
import type { Answer } from '../use-query.js';
import { Icon } from './icons.js';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="state">
      <Icon name="tray" />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Failure({ error, retry }: { error: ApiError; retry: () => void }) {
  return (
    <div class="state bad" role="alert">
      <Icon name="warning" />
      <strong>{error.message}</strong>
      <p>
        <code>{error.code}</code>
      </p>
      <button onClick={retry}>Try again</button>
    </div>
  );
}

interface Props<Data> {
  readonly answer: Answer<Data>;
  readonly children: (data: Data) => ComponentChildren;
}

/** Shows an answer, or that it is on its way, or why there is none. */
export function Loaded<Data>({ answer: { data, error, outdated, retry }, children }: Props<Data>) {
  if (data === undefined) {
    return error ? (
      <Failure error={error} retry={retry} />
    ) : (
      <div class="skeleton" role="status" aria-label="Loading" aria-busy />
    );
  }
  return (
    <div class="loaded" aria-busy={outdated}>
      {error && (
        <p class="notice warn" role="alert">
          {error.message} This may be out of date.
        </p>
      )}
      {children(data)}
    </div>
  );
}

export function Live({ answer }: { answer: Answer<unknown> }) {
  return (
    <span class={answer.error ? 'live off' : 'live'} role="status">
      {answer.error ? 'Not live' : 'Live'}
    </span>
  );
}
