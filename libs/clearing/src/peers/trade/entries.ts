import { Injectable } from '@nestjs/common';
import {
  type Account,
  accountSlice,
  accountStream,
  Identity,
  Ledger,
  timeOf,
} from '#kernel/ledger';
import { mapList, ReadModels } from '#kernel/projections';
import { Customers } from '#payments/accounts';
import { entryId, peerEntries, type Recorded } from './entries.projection.js';
import {
  type BooksAnswer,
  type BooksRequest,
  ENTRIES_IN_A_PAGE,
  type Entry,
  type Line,
  LINES_IN_A_PAGE,
  type Visit,
} from './trade.shapes.js';

const lineOf = ({ id, kind, time, home, seller, currency, wholesale }: Line): Line => ({
  id,
  kind,
  time,
  home,
  seller,
  currency,
  wholesale,
});

const justBefore = (time: string | undefined): string | undefined =>
  time && timeOf(Date.parse(time) - 1);

/** This house's record of its business with a peer, as that peer may see it. */
@Injectable()
export class PeerEntries {
  constructor(
    private readonly readModels: ReadModels,
    private readonly ledger: Ledger,
    private readonly customers: Customers,
    private readonly identity: Identity,
  ) {}

  /** From the start where the last one is unknown, as after a restore: booking is safe to repeat. */
  async issuedAfter(house: string, last: string | undefined): Promise<Entry[]> {
    // Beyond its checkpoint a projection can have gaps, and the caller would never come back for those.
    const upTo = await this.readModels.reach(peerEntries, {});
    const known =
      last === undefined
        ? undefined
        : await this.readModels.get(peerEntries, entryId('issued', last), { stale: true });
    const range = {
      index: 'inOrder',
      equal: [house, 'issued'],
      above: known?.house === house ? known.sequence : undefined,
      upTo,
    };
    const { items } = await this.readModels.page(peerEntries, range, {
      limit: ENTRIES_IN_A_PAGE,
      stale: true,
    });
    return Promise.all(items.map((each) => this.entryOf(each)));
  }

  async lines(house: string, { side, from, to, cursor }: BooksRequest): Promise<BooksAnswer> {
    const range = {
      index: 'byTime',
      equal: [house, side],
      above: justBefore(from),
      upTo: justBefore(to),
    };
    return mapList(
      await this.readModels.page(peerEntries, range, { cursor, limit: LINES_IN_A_PAGE }),
      lineOf,
    );
  }

  async entryOf(recorded: Recorded): Promise<Entry> {
    const { charge, resource, seller, account, session, serviceClass } = recorded;
    const by =
      account === undefined || session === undefined
        ? undefined
        : await this.visitOf({ account, session, serviceClass }, seller);
    return { ...lineOf(recorded), charge, resource, by };
  }

  async visitOf(
    { account, session, serviceClass }: { account: string; session: string; serviceClass?: string },
    seller: string,
  ): Promise<Visit> {
    // An account's home and customer never change, so a cached one of any age will do.
    const { home, customer } = (await this.ledger.readRecent(
      accountStream(account),
      accountSlice,
      Infinity,
    )) as Account;
    return {
      home,
      serviceClass,
      visitor: this.customers.pseudonymOf(customer, seller),
      visit: this.identity.derive('vis', session, seller),
    };
  }
}
