import type { Context } from './context.js';
import type { Draft } from './draft.js';
import { eventType, type LedgerEvent, type NewEvent, type RequestMark } from './event.js';
import { isProblem, type Problem, problem, Refused } from './problem.js';
import { requestKey, type StreamView } from './slice.js';

/** The request was carried out before, by the one event that will ever have this key. */
export interface AlreadyDone {
  readonly alreadyDone: string;
}

/** One or more events, of which the last is the outcome; or why there are none. */
export type Decision<Outcome> =
  NewEvent<Outcome> | readonly [...NewEvent[], NewEvent<Outcome>] | AlreadyDone | Problem;

export interface StreamCommand<Outcome> {
  /** It enters the fingerprint of stored requests, so it never changes. */
  readonly name: string;
  readonly stream: string;
  readonly context: Context;
  /** All that the caller said, as JSON. With the name, it tells a repeat from a reused key. */
  readonly request: unknown;
  /** Pure, since it may run several times. */
  decide(stream: StreamView): Decision<Outcome>;
}

/** Binds a new idempotency key to an outcome that another request already brought about. */
export const Repeated = eventType<{ key: string }>('Repeated');

const keyReused = problem(
  'idempotency_key_reused',
  422,
  'This idempotency key was used for a different request.',
  'Idempotency-Key',
);

/** Decides a command unless it is a repeat, and gives the event that answers it. */
export function answer(
  draft: Draft,
  command: StreamCommand<unknown>,
  mark: RequestMark | undefined,
): LedgerEvent | Problem {
  const earlier = mark && draft.recall(requestKey(mark.key));
  if (earlier && earlier.request?.fingerprint !== mark.fingerprint) return keyReused;

  const event = earlier ?? record(draft, command, mark);
  if (isProblem(event)) return event;
  if (Repeated.is(event)) return outcomeWithKey(draft, event.data.key);
  if (Refused.is(event)) return problem(event.data.code, event.data.status, event.data.detail);
  return event;
}

function record(
  draft: Draft,
  command: StreamCommand<unknown>,
  mark: RequestMark | undefined,
): LedgerEvent | Problem {
  const add = (...events: NewEvent[]) =>
    draft.add(events, command.context, mark).at(-1) as LedgerEvent;

  draft.addDue(command.context);
  const decision = command.context.barred ?? command.decide(draft);
  if ('alreadyDone' in decision) {
    const key = decision.alreadyDone;
    return mark ? add(Repeated({ key })) : outcomeWithKey(draft, key);
  }
  if (isProblem(decision)) {
    const { code, status, detail, recorded } = decision;
    return recorded ? add(Refused({ command: command.name, code, status, detail })) : decision;
  }
  return 'type' in decision ? add(decision) : add(...decision);
}

function outcomeWithKey(draft: Draft, key: string): LedgerEvent {
  const event = draft.recall(key);
  if (!event) throw new Error(`No event has the key ${key}`);
  return event;
}
