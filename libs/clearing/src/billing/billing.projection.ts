import { parseBook, postingsOf } from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { insert, type Projection } from '#kernel/projections';

export interface CustomerLine {
  readonly home: string;
  readonly account: string;
  readonly currency: string;
  readonly time: string;
  readonly type: string;
  readonly reference: string;
  readonly seller?: string;
  readonly resource?: string;
  /** Negative for a refund. */
  readonly amount: Decimal;
  readonly sequence: number;
}

/** What a home takes from its customers. It goes by postings, so the lines in money add up to a statement's `retail`. */
export const customerLines: Projection<CustomerLine> = {
  name: 'customer_lines',
  version: 1,
  indexes: {
    byHome: ['home', 'sequence'],
    byAccount: ['account', 'sequence'],
    byHomeAndTime: ['home', 'time'],
    byAccountAndTime: ['account', 'time'],
  },
  amounts: ['amount'],

  project: (event) =>
    postingsOf(event).flatMap(({ from, to, amount, currency }, index) => {
      const pays = from.startsWith('customer:');
      if (!pays && !to.startsWith('customer:')) return [];
      const [customer, other] = [parseBook(pays ? from : to), parseBook(pays ? to : from)];
      if (
        customer.owner !== 'customer' ||
        other.owner !== 'member' ||
        (other.kind !== 'retail' && other.kind !== 'spent')
      )
        return [];
      const {
        id = event.id,
        seller,
        resource,
      } = event.data as Partial<Record<'id' | 'seller' | 'resource', string>>;
      // Ids that grow with time are written side by side.
      return insert(`${event.time}/${event.id}/${index}`, {
        home: customer.member,
        account: customer.account,
        currency,
        time: event.time,
        type: event.type,
        reference: id,
        seller,
        resource,
        amount: pays ? amount : formatDecimal(-parseDecimal(amount)),
        sequence: event.position,
      });
    }),
};
