import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { PeriodCloser } from '#clearing/settlement';
import { Clock, eventType, Ledger, type Slice, systemContext } from '#kernel/ledger';
import type { Task, TaskSource } from '#kernel/projections';
import { Directory } from '#payments/members';
import { messageOf } from '#stores/drivers';
import type { House } from '../directory/directory.shapes.js';
import { Houses } from '../directory/houses.js';
import { PeerLink, type Timeouts } from '../peer-link.js';
import { PeerBookings } from './peer-bookings.js';
import { ENTRIES_IN_A_PAGE, EntriesAnswer } from './trade.shapes.js';

const FETCH_EVERY_MS = 2000;
/** No page is asked for later in a turn, so a peer with no end of them cannot put off a cut. */
const TURN_MS = 10_000;
const BEFORE_A_CUT: Timeouts = { limitMs: 3000 };

/** Everything that the peer has issued for this house, up to this entry, has been fetched and booked. */
export const PeerFollowed = eventType<{ house: string; last: string }>('PeerFollowed');

const peerStream = (house: string): string => `peer-${house}`;

export const followedSlice: Slice<string | null> = {
  category: 'peer',
  name: 'followed',
  version: 1,
  initial: null,
  evolve: (last, event) => (PeerFollowed.is(event) ? event.data.last : last),
};

/**
 * The issuer's log alone says whether a charge was made. This house books it from the reply, and also
 * reads through all that each peer has issued for it. So no lost reply or crash leaves a charge on one
 * side, and nothing need be written, or a token kept, before a request is relayed.
 */
@Injectable()
export class EntryFetcher implements TaskSource, OnModuleDestroy {
  private readonly turns = new Map<string, { done: Promise<void>; stopper: AbortController }>();
  private readonly faults: string[] = [];
  private closed = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly members: Directory,
    private readonly houses: Houses,
    private readonly link: PeerLink,
    private readonly bookings: PeerBookings,
    private readonly clock: Clock,
    closer: PeriodCloser,
  ) {
    // So that both houses have a sale in the same period. A peer that is down stops no settlement.
    closer.beforeCut.push(async () => {
      const { peers } = await houses.recent();
      await Promise.allSettled(peers.map((house) => this.takeTurn(house, BEFORE_A_CUT)));
    });
  }

  tasks(): Task[] {
    return [
      { name: 'peer_following', restMs: FETCH_EVERY_MS, step: () => this.startTurns() },
      // The worker logs a task's failure and rests that task, which must not be the one above.
      { name: 'peer_faults', restMs: FETCH_EVERY_MS, step: async () => this.throwFaults() },
    ];
  }

  async onModuleDestroy(): Promise<void> {
    this.closed = true;
    for (const { stopper } of this.turns.values()) stopper.abort();
    await Promise.all(Array.from(this.turns.values(), ({ done }) => done));
  }

  /** Starts a turn for each peer that has none, and waits for none of them. */
  private async startTurns(): Promise<boolean> {
    for (const house of (await this.houses.recent()).peers) {
      if (this.closed || this.turns.has(house.id)) continue;
      const stopper = new AbortController();
      const done = this.takeTurn(house, { stop: stopper.signal })
        .catch((error: unknown) => {
          // A removed house may be gone for good.
          if (!house.removed && !this.closed) this.faults.push(messageOf(error));
        })
        .finally(() => this.turns.delete(house.id));
      this.turns.set(house.id, { done, stopper });
    }
    return false;
  }

  private throwFaults(): boolean {
    if (this.faults.length > 0) throw new Error(this.faults.splice(0).join(' '));
    return false;
  }

  private async takeTurn(house: House, timeouts: Timeouts): Promise<void> {
    const endsAt = performance.now() + TURN_MS;
    for (let more = true; more && performance.now() < endsAt;)
      more = await this.bookPage(house, timeouts);
  }

  /** Says whether the peer has more. */
  private async bookPage(house: House, timeouts: Timeouts): Promise<boolean> {
    const name = peerStream(house.id);
    const after = await this.ledger.read(name, (stream) => stream.state(followedSlice));
    const request = { after: after ?? undefined };
    const { entries } = await this.link.ask(house, 'entries', request, EntriesAnswer, timeouts);
    const last = entries.at(-1)?.id;
    if (last === undefined || last === after) return false;

    const context = systemContext(this.clock.now());
    await this.houses.openBooksFor([house]);
    // An entry that is passed over never comes again, so a seller must not be missed for being new.
    await this.bookings.book(house, entries, await this.members.current(), context);
    await this.ledger.ensure(name, context, (stream) =>
      stream.state(followedSlice) === after ? [PeerFollowed({ house: house.id, last })] : [],
    );
    return entries.length === ENTRIES_IN_A_PAGE;
  }
}
