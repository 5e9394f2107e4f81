import { Injectable } from '@nestjs/common';
import { Clock, type Context, eventType, Ledger, type Slice, systemContext } from '#ledger';
import { Background } from '#projections';
import { PeriodCloser } from '#settlement';
import type { House } from '../directory/directory.shapes.js';
import { Houses, isCounterparty } from '../directory/houses.js';
import { Link } from '../link.js';
import { book, bookingsStream } from './booking.js';
import { ENTRIES_IN_A_PAGE, EntriesAnswer, type Entry } from './trade.shapes.js';

const FETCH_EVERY_MS = 2000;
const MAX_PAGES_BEFORE_A_CUT = 50;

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
export class Bookkeeper {
  constructor(
    private readonly ledger: Ledger,
    private readonly houses: Houses,
    private readonly link: Link,
    private readonly clock: Clock,
    closer: PeriodCloser,
    background: Background,
  ) {
    background.tasks.push({
      name: 'peer_following',
      restMs: FETCH_EVERY_MS,
      step: () => this.followAll(),
    });
    // So that both houses have a sale in the same period. A peer that is down stops no settlement.
    closer.beforeCut.push(async () => {
      for (let pages = 0; pages < MAX_PAGES_BEFORE_A_CUT; pages++)
        if (!(await this.followAll().catch(() => false))) return;
    });
  }

  async book(house: House, entries: readonly Entry[], context: Context): Promise<void> {
    const network = await this.houses.openBooksFor([house]);
    const isOurs = ({ seller }: Entry) =>
      isCounterparty(network, house.id) && network.members.get(seller)?.roles.includes('seller');
    // Jobs for one stream run in the order in which they are given, so a refund follows its charge.
    await Promise.all(
      entries
        .filter(isOurs)
        .map((entry) =>
          this.ledger.ensure(bookingsStream(entry.charge), context, (stream) =>
            book(stream, house.id, entry, network.tariffs.get(entry.currency)?.sellerFee ?? 0n),
          ),
        ),
    );
  }

  /** Books one page from the peer, and says whether it has more. */
  async follow(house: House): Promise<boolean> {
    const name = peerStream(house.id);
    const after = await this.ledger.read(name, (stream) => stream.state(followedSlice));
    const { entries } = await this.link.ask(
      house,
      'entries',
      { after: after ?? undefined },
      EntriesAnswer,
    );
    const last = entries.at(-1)?.id;
    if (last === undefined) return false;
    const context = systemContext(this.clock.now());
    await this.book(house, entries, context);
    await this.ledger.ensure(name, context, (stream) =>
      stream.state(followedSlice) === after ? [PeerFollowed({ house: house.id, last })] : [],
    );
    return entries.length === ENTRIES_IN_A_PAGE;
  }

  /** One peer's failure is reported only once the others have nothing more. */
  private async followAll(): Promise<boolean> {
    const { peers } = await this.houses.recent();
    const outcomes = await Promise.allSettled(peers.map((house) => this.follow(house)));
    if (outcomes.some((outcome) => outcome.status === 'fulfilled' && outcome.value)) return true;
    // A removed house may be gone for good.
    const failure = outcomes.find(
      (outcome, index) => outcome.status === 'rejected' && !peers[index]?.removed,
    );
    if (failure?.status === 'rejected') throw failure.reason;
    return false;
  }
}
