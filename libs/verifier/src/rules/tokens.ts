import { millionths, sum, times } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { missing } from '../findings.js';
import { memberBook } from '../postings.js';

interface Order {
  readonly id: string;
  readonly total: string;
  readonly lines: readonly { readonly price: string }[];
}

function expectSpent(subject: ExaminedEvent<unknown>, amount: bigint): void {
  const { book, home, currency } = subject.account;
  subject.expectPostings([[book, memberBook(home, 'spent'), amount, currency]]);
}

/** Tokens come from a grant or a payment, and go for what an order or an auction says. */
export function tokens({ notes }: AuditContext): Check {
  const grants = notes.table<bigint>('grant');
  const topUps = notes.table<bigint>('paid');
  const auctions = notes.table<{ commission: bigint; bid?: bigint }>('auction');
  const done = notes.table<true>('shop');

  const auctionOf = (id: string) => auctions.get(id) ?? missing('auction of that id');

  function once(subject: ExaminedEvent<unknown>, key: string, what: string): void {
    if (!done.claim(key)) subject.flag('duplicate', `${what} before`);
  }

  const decideOrder = (subject: ExaminedEvent<Order>): void =>
    once(subject, subject.own(subject.data.id), 'The order was placed or abandoned');

  return {
    on: {
      TokenDefined({ data }: ExaminedEvent<{ code: string; signUpGrant?: string }>) {
        grants.set(data.code, millionths(data.signUpGrant ?? '0'));
      },

      TokensGranted(subject: ExaminedEvent<{ tokens: string }>) {
        const { book, home, currency } = subject.account;
        const grant = grants.get(currency) ?? missing('definition of its token');
        subject.expectAmount('tokens', subject.data.tokens, grant);
        subject.expectPostings([[memberBook(home, 'funding'), book, grant, currency]]);
        once(subject, subject.own(), 'The account had its grant');
      },

      ToppedUp(subject: ExaminedEvent<{ reference: string; amount: string }>) {
        const { reference, amount } = subject.data;
        const isToken = grants.get(subject.account.currency) !== undefined;
        if (isToken) topUps.set(subject.own(reference), millionths(amount));
      },

      TokenPurchaseConfirmed(subject: ExaminedEvent<{ reference: string; tokens: string }>) {
        const { reference, tokens } = subject.data;
        const credited = topUps.get(subject.own(reference)) ?? missing('top-up with its reference');
        subject.expectAmount('tokens', tokens, credited);
      },

      OrderPlaced(subject: ExaminedEvent<Order>) {
        const total = sum(subject.data.lines.map(({ price }) => millionths(price)));
        subject.expectAmount('total', subject.data.total, total);
        expectSpent(subject, total);
        decideOrder(subject);
      },
      OrderAbandoned: decideOrder,

      AuctionListed({ data }: ExaminedEvent<{ id: string; commission: string }>) {
        auctions.set(data.id, { commission: millionths(data.commission) });
      },
      BidAccepted({ data }: ExaminedEvent<{ auction: string; bid: { amount: string } }>) {
        auctionOf(data.auction).bid = millionths(data.bid.amount);
      },
      CommissionPaid(subject: ExaminedEvent<{ auction: string; amount: string }>) {
        const { bid = missing('bid in its auction'), commission } = auctionOf(subject.data.auction);
        subject.expectAmount('amount', subject.data.amount, times(bid, commission));
        expectSpent(subject, times(bid, commission));
        once(subject, subject.data.auction, "The auction's commission was paid");
      },
    },
  };
}
