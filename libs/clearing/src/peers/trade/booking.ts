import {
  eventType,
  memberBook,
  type NewEvent,
  OPERATOR_FEES,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import {
  type Amount,
  applyRate,
  type Decimal,
  formatDecimal,
  parseDecimal,
  type Posting,
  posting,
  type Rate,
  reversed,
} from '#kernel/money';
import type { Entry, Visit } from './trade.shapes.js';

/** The seller's side of what another house has recorded. That house stands where the home would. */
interface Booked extends Omit<Entry, 'kind' | 'time' | 'by'> {
  readonly house: string;
  readonly issuedAt: string;
  readonly sellerFee: Decimal;
  readonly rates: { readonly sellerFee: Decimal };
  /** What can still be refunded. */
  readonly left: Decimal;
  readonly postings: readonly Posting[];
}

export const PeerSaleBooked = eventType<Booked & Partial<Visit>>('PeerSaleBooked');
export const PeerRefundBooked = eventType<Booked>('PeerRefundBooked');
export const PeerRedeliveryBooked = eventType<
  Visit & Pick<Booked, 'house' | 'charge' | 'seller' | 'resource'> & { count: number }
>('PeerRedeliveryBooked');

/** A charge's id leads to its stream here too. There are sixteen, so that a busy peer is no lock. */
export const bookingsStream = (charge: string): string => `bookings-${charge.slice(-1)}`;

const bookedKey = (id: string): string => `booked:${id}`;
const latestKey = (charge: string): string => `latest:${charge}`;

export const bookingsSlice: Slice<null> = {
  category: 'bookings',
  name: 'bookings',
  version: 1,
  initial: null,
  evolve: () => null,
  keys(event) {
    if (PeerRedeliveryBooked.is(event))
      return [bookedKey(`${event.data.charge}.${event.data.count}`)];
    return PeerSaleBooked.is(event) || PeerRefundBooked.is(event)
      ? [bookedKey(event.data.id), latestKey(event.data.charge)]
      : [];
  },
};

/** The sale, or its latest refund. */
export function bookedSale(stream: StreamView, charge: string): Booked | undefined {
  const event = stream.recall(latestKey(charge));
  return PeerSaleBooked.is(event) || PeerRefundBooked.is(event) ? event.data : undefined;
}

function postingsFor(
  { house, seller, currency }: Pick<Booked, 'house' | 'seller' | 'currency'>,
  wholesale: Amount,
  fee: Amount,
): Posting[] {
  return [
    posting(memberBook(house, 'purchases'), memberBook(seller, 'sales'), wholesale, currency),
    posting(memberBook(seller, 'fees'), OPERATOR_FEES, fee, currency),
  ];
}

/** An entry is booked once, whether it comes with a reply, is fetched later, or both. */
export function book(
  stream: StreamView,
  house: string,
  { kind, time, by, ...entry }: Entry,
  feeRate: Rate,
): NewEvent[] {
  const [done, earlier] = [stream.recall(bookedKey(entry.id)), bookedSale(stream, entry.charge)];
  if (done) return [];
  const wholesale = parseDecimal(entry.wholesale);
  const facts = {
    ...entry,
    wholesale: formatDecimal(wholesale),
    house,
    issuedAt: new Date(time).toISOString(),
  };

  if (kind === 'charge') {
    const fee = applyRate(wholesale, feeRate);
    const terms = {
      sellerFee: formatDecimal(fee),
      rates: { sellerFee: formatDecimal(feeRate) },
      left: facts.wholesale,
    };
    return entry.id === entry.charge
      ? [
          PeerSaleBooked({
            ...by,
            ...facts,
            ...terms,
            postings: postingsFor(facts, wholesale, fee),
          }),
        ]
      : [];
  }
  // A peer can take back no more than it gave. What is passed over here shows in the reconciliation.
  if (
    earlier?.house !== house ||
    earlier.seller !== entry.seller ||
    earlier.currency !== entry.currency
  )
    return [];
  const [before, rate] = [parseDecimal(earlier.left), parseDecimal(earlier.rates.sellerFee)];
  if (wholesale > before) return [];
  const fee = applyRate(before, rate) - applyRate(before - wholesale, rate);
  const postings = reversed(postingsFor(facts, wholesale, fee));
  return [
    PeerRefundBooked({
      ...facts,
      sellerFee: formatDecimal(fee),
      rates: earlier.rates,
      left: formatDecimal(before - wholesale),
      postings,
    }),
  ];
}

export function bookRedelivery(
  stream: StreamView,
  charge: string,
  count: number,
  by: Visit,
): NewEvent[] {
  const [done, sale] = [stream.recall(bookedKey(`${charge}.${count}`)), bookedSale(stream, charge)];
  return done || !sale
    ? []
    : [
        PeerRedeliveryBooked({
          ...by,
          house: sale.house,
          charge,
          seller: sale.seller,
          resource: sale.resource,
          count,
        }),
      ];
}
