import type { Instant, LedgerEvent, Slice, StreamView } from '#kernel/ledger';
import { NETWORK, type Network, networkSlice, TariffSet } from '#payments/members';
import { MAX_DEADLINE_SECONDS } from './rules.js';

interface Change {
  readonly currency: string;
  readonly at: Instant;
  readonly revision: number;
}

/** Where the log has each tariff that a line could still be priced by. */
export const tariffChangesSlice: Slice<readonly Change[]> = {
  category: NETWORK,
  name: 'tariff changes',
  version: 1,
  initial: [],
  evolve(changes, event) {
    if (!TariffSet.is(event)) return changes;
    const at = Date.parse(event.time);
    const change = { currency: event.data.currency, at, revision: event.revision };
    return [...inForceSince(changes, at - MAX_DEADLINE_SECONDS * 1000), change];
  },
};

function inForceSince(changes: readonly Change[], since: Instant): Change[] {
  const standing = new Map(
    changes.filter(({ at }) => at <= since).map((change) => [change.currency, change]),
  );
  return changes.filter((change) => change.at > since || standing.get(change.currency) === change);
}

/** The network with its members as they are, and its tariffs as they were at a time. */
export type NetworkAt = (time: Instant) => Network;

export function networkSince(stream: StreamView, since: Instant): NetworkAt {
  // An event that is not at hand is fetched, and this runs again.
  const events = inForceSince(stream.state(tariffChangesSlice), since).flatMap(
    ({ revision }) => stream.at(revision) ?? [],
  );
  const after = (network: Network, event: LedgerEvent) => networkSlice.evolve(network, event);
  // A currency's first tariff also prices what seems older, as it may where clocks differ.
  const first = events.reduceRight(after, stream.state(networkSlice));
  let network = first;
  const eras = events.map((event) => {
    network = after(network, event);
    return { from: Date.parse(event.time), network };
  });
  return (time) => eras.findLast(({ from }) => from <= time)?.network ?? first;
}
