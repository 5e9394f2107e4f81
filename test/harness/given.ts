import {
  chain,
  type LedgerEvent,
  type NewEvent,
  type Slice,
  StreamState,
  type StreamView,
  systemContext,
} from '#kernel/ledger';

/** A stream in which these events happened at this time, for testing decisions with no store. */
export function given(
  slices: readonly Slice<unknown>[],
  events: readonly NewEvent[],
  now = 0,
): StreamView {
  let state = StreamState.initial('given', slices);
  const keys = new Map<string, LedgerEvent>();
  const history: LedgerEvent[] = [];
  for (const fact of events) {
    const { event } = chain(state.end, fact, systemContext(now));
    history.push(event);
    state = state.after(event);
    for (const key of state.keysOf(event)) keys.set(key, event);
  }
  return {
    state: (slice) => state.of(slice),
    recall: (key) => keys.get(key),
    revision: state.end.revision,
    at: (revision) => history[revision],
  };
}
