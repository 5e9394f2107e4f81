import { expectSame } from '../expect.js';
import { amountOf, decimalOf, times } from '../model/amounts.js';
import { COMMISSION, vendorOf } from './vendor.js';

/** Every auction has closed by the end of the run, and its highest accepted bid has won. */
export async function auctions(market) {
  const { dice } = market;
  const { vendor, customers } = await vendorOf(market);
  const listed = [];

  async function list() {
    const [lister, reserve] = [dice.pick(customers), market.price(4)];
    const closesAt = market.inSeconds(dice.pick([22, 60, 600]));
    const reply = await vendor.post(
      '/v1/auctions',
      { account: lister.id, description: 'A sextant', reserve: decimalOf(reserve), closesAt },
      { or: () => (market.mayHavePassed(closesAt) ? ['invalid_request'] : []) },
    );
    return reply && listed.push({ id: reply.id, lister, reserve, closesAt, bids: [] });
  }
  await list();

  return {
    weights: { bid: 6 },
    operations: {
      'list an auction': list,

      async bid() {
        const auction = dice.recent(listed);
        const account = dice.pick(customers.filter((each) => each !== auction.lister));
        const amount = market.price(8);
        const closed = () => auction.cancelling || market.mayHavePassed(auction.closesAt);
        const reply = await vendor.post(
          `/v1/auctions/${auction.id}/bids`,
          { account: account.id, amount: decimalOf(amount) },
          { or: () => ['insufficient_funds', 'bid_too_low', closed() && 'auction_closed'] },
        );
        return reply && auction.bids.push({ account, amount });
      },

      async 'cancel an auction'() {
        const auction = dice.pick(listed.slice(0, -1));
        if (!auction) return undefined;
        auction.cancelling = true;
        const reply = await vendor.delete(`/v1/auctions/${auction.id}`, { or: ['auction_closed'] });
        return reply && (auction.cancelled = true);
      },
    },

    async conclude() {
      for (const { id, lister, reserve, bids, cancelled } of listed) {
        const best = bids.toSorted((a, b) => Number(a.amount - b.amount)).at(-1);
        const outcome = best?.amount >= reserve ? 'sold' : 'unsold';
        const { status } = await vendor.get(`/v1/auctions/${id}`);
        expectSame('auctions', id, status, cancelled ? 'cancelled' : outcome);
        if (status !== 'sold') continue;
        best.account.balance -= best.amount;
        lister.balance += best.amount - times(best.amount, amountOf(COMMISSION));
      }
    },
  };
}
