import { Injectable } from '@nestjs/common';
import { type Context, Ledger } from '#kernel/ledger';
import type { Network } from '#payments/members';
import type { House } from '../directory/directory.shapes.js';
import { isCounterparty } from '../directory/houses.js';
import { book, bookingsStream } from './booking.js';
import type { Entry } from './trade.shapes.js';

/** Books what a peer has issued for this house's sellers. What it passes over shows in the reconciliation. */
@Injectable()
export class PeerBookings {
  constructor(private readonly ledger: Ledger) {}

  async book(
    house: House,
    entries: readonly Entry[],
    network: Network,
    context: Context,
  ): Promise<void> {
    if (!isCounterparty(network, house.id)) return;
    // Jobs for one stream run in the order in which they are given, so a refund follows its charge.
    await Promise.all(
      entries
        .filter(({ seller }) => network.members.get(seller)?.roles.includes('seller'))
        .map((entry) =>
          this.ledger.ensure(bookingsStream(entry.charge), context, (stream) =>
            book(stream, house.id, entry, network.tariffs.get(entry.currency)?.sellerFee ?? 0n),
          ),
        ),
    );
  }
}
