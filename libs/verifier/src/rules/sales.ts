import { millionths, show } from '../arithmetic.js';
import type { AuditContext, Check, ExaminedEvent } from '../check.js';
import { Fault, missing } from '../findings.js';
import { memberBook, type Posting, reversed } from '../postings.js';
import {
  expectShares,
  type Rates,
  ratesOf,
  type Shares,
  sharesAt,
  sharesBetween,
} from './shares.js';

interface Recorded extends Shares<string> {
  readonly id: string;
  readonly seller: string;
  readonly currency: string;
}

interface Charge extends Recorded {
  readonly account: string;
  readonly home: string;
  readonly via?: string;
  readonly owner?: string;
  readonly signed?: string;
  readonly rates: Rates<string>;
}

type Booking = Recorded & {
  readonly house: string;
  readonly rates: { readonly sellerFee: string };
};
type Refund = Recorded & { readonly charge: string; readonly left: string };
type Document = NonNullable<Rates<string>['split']> & {
  readonly id: string;
  readonly owner: string;
};

interface Sale {
  readonly stream: string;
  /** The customer's book. Where a peer's customer bought, there is none, and the peer is the `home`. */
  readonly book?: string;
  readonly home: string;
  /** The seller, or the peer that stands in for it. */
  readonly payee: string;
  readonly owner?: string;
  readonly currency: string;
  readonly rates: Rates;
  /** What is not refunded, at wholesale. */
  left: bigint;
  redeliveries: number;
}

function postingsOf({ book, home, payee, owner, currency }: Sale, shares: Shares): Posting[] {
  const pay = (member: string, amount: bigint, fee: bigint): Posting[] => [
    [memberBook(home, 'purchases'), memberBook(member, 'sales'), amount, currency],
    [memberBook(member, 'fees'), 'operator:fees', fee, currency],
  ];
  const postings = pay(payee, shares.wholesale - shares.royalty, shares.sellerFee);
  if (owner !== undefined) postings.push(...pay(owner, shares.royalty, shares.ownerFee));
  if (book !== undefined)
    postings.push([book, memberBook(home, 'retail'), shares.retail, currency]);
  return [...postings, [memberBook(home, 'fees'), 'operator:fees', shares.homeFee, currency]];
}

const documentKey = (
  id: string,
  owner: string,
  { royalty, commission }: Omit<Document, 'id' | 'owner'>,
) => [id, owner, millionths(royalty), millionths(commission)].join(' ');

/** A peer chooses its own ids, and one that is also an id here is no fault of this ledger's. */
const keyOf = (subject: ExaminedEvent<unknown>, id: string): string =>
  subject.event.type.startsWith('Peer') ? subject.own(id) : id;

/** Each sale follows from its recorded rates, and its refunds undo no more than it did. */
export function sales({ notes }: AuditContext): Check {
  const sold = notes.table<Sale>('sale');
  // Any earlier tariff will do: a hold keeps its rates, and a late report gets those of its time.
  const terms = notes.table<true>('terms');
  const refunds = notes.table<true>('refund');
  const saleOf = (id: string): Sale => sold.get(id) ?? missing('sale of that id');

  function expectFee(subject: ExaminedEvent<Recorded>, name: string, rate: bigint): void {
    if (!terms.get(`${subject.data.currency} ${name} ${rate}`))
      subject.flag('rate_unknown', `No tariff has had a ${name} of ${show(rate)}`);
  }

  function sell(
    subject: ExaminedEvent<Recorded>,
    parties: Omit<Sale, 'stream' | 'left' | 'redeliveries'>,
  ): void {
    const { id, wholesale } = subject.data;
    const sale = {
      ...parties,
      stream: subject.event.stream,
      left: millionths(wholesale),
      redeliveries: 0,
    };
    if (sold.get(keyOf(subject, id))) subject.flag('duplicate', 'An earlier sale has its id');
    else sold.set(keyOf(subject, id), sale);
    const shares = sharesAt(sale.left, sale.rates);
    expectShares(subject, shares);
    subject.expectPostings(postingsOf(sale, shares));
  }

  function refund(subject: ExaminedEvent<Refund>): void {
    const { id, charge, wholesale, left } = subject.data;
    const sale = saleOf(keyOf(subject, charge));
    if (sale.stream !== subject.event.stream) missing('sale of that id in its stream');
    if (!refunds.claim(subject.own(id))) subject.flag('duplicate', 'An earlier refund has its id');
    const [before, after] = [sale.left, sale.left - millionths(wholesale)];
    if (after < 0n)
      throw new Fault('refund_exceeds_charge', `Only ${show(before)} was left to refund`);

    sale.left = after;
    const shares = sharesBetween(before, after, sale.rates);
    subject.expectAmount('left', left, after);
    expectShares(subject, shares);
    subject.expectPostings(reversed(postingsOf(sale, shares)));
  }

  return {
    on: {
      TariffSet({ data }: ExaminedEvent<Rates<string> & { currency: string }>) {
        for (const name of ['sellerFee', 'homeFee'] as const)
          terms.set(`${data.currency} ${name} ${millionths(data[name])}`, true);
      },
      DocumentSigned({ data }: ExaminedEvent<Document>) {
        terms.set(documentKey(data.id, data.owner, data), true);
      },

      Charged(subject: ExaminedEvent<Charge>) {
        const { data } = subject;
        const { id, book, home, currency } = subject.account;
        const rates = ratesOf(data.rates);
        sell(subject, {
          book,
          home,
          currency,
          rates,
          payee: data.via ?? data.seller,
          owner: data.owner,
        });
        if (data.account !== id || data.home !== home || data.currency !== currency)
          subject.flag('postings_mismatch', 'It names another account, home or currency');

        expectFee(subject, 'homeFee', rates.homeFee);
        // A peer's seller pays its fee at its own clearing house.
        if (data.via === undefined) expectFee(subject, 'sellerFee', rates.sellerFee);
        else subject.expectAmount("A peer's sellerFee", data.rates.sellerFee, 0n, 'rate_unknown');
        const {
          signed = '',
          owner = '',
          rates: { split },
        } = data;
        if (split && !terms.get(documentKey(signed, owner, split)))
          subject.flag('rate_unknown', "The document's owner has signed no such terms");
      },

      PeerSaleBooked(subject: ExaminedEvent<Booking>) {
        const { house, seller, currency } = subject.data;
        const rates = ratesOf({
          markup: '0',
          homeFee: '0',
          sellerFee: subject.data.rates.sellerFee,
        });
        sell(subject, { home: house, payee: seller, currency, rates });
      },

      Refunded: refund,
      PeerRefundBooked: refund,

      Redelivered(subject: ExaminedEvent<{ charge: string; count: number }>) {
        const { charge, count } = subject.data;
        const due = ++saleOf(charge).redeliveries;
        if (count !== due)
          subject.flag('amount_mismatch', `count is ${count}, where ${due} is due`);
      },
    },
  };
}
