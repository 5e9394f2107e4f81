import { SoftwareCard } from '#sdk/client';
import { expectSame, insist } from '../expect.js';
import { decimalOf, sum } from '../model/amounts.js';
import { insertCard } from './cards.js';

/** A card is spent while its time runs out, and what is left must go to its issuer unasked. */
export async function expiringCards(market) {
  const { dice, model } = market;
  const [home, value] = [dice.pick(market.homes), market.price(5)];
  const expiresAt = market.inSeconds(dice.pick([5, 30, 120]));
  const reply = await home.post('/v1/cards', {
    value: decimalOf(value),
    currency: 'USD',
    expiresAt,
  });
  const card = new SoftwareCard(reply);
  const account = model.open(reply.account, home, { card, prepaid: true });
  const session = await insertCard(market, account);
  const sales = [];

  return {
    weights: { 'pay with a card near its end': 2 },
    operations: {
      async 'pay with a card near its end'() {
        const { sale, item } = market.offer(session);
        const bill = session.signer.signCharge({ seller: sale.seller.id, ...item });
        const or = () => market.refusalsOf(session);
        const charge = await sale.seller.post('/v1/charges', { ...item, bill }, { or });
        // It is kept from the market's charges, so that no refund comes after the card's end.
        return charge && sales.push(Object.assign(sale, { least: 1, most: 1 }));
      },
    },

    async checkUnattended() {
      const { balance } = await home.get(`/v1/accounts/${account.id}`);
      expectSame('unfinished work', `the balance of expired ${card.id}`, balance, decimalOf(0n));
    },

    /** Its issuer has the rest, so the account was given just what it spent. */
    conclude() {
      account.balance = sum(sales.map(({ wholesale }) => wholesale));
      insist('balances', account.balance <= value, `${card.id} spent more than its value`);
    },
  };
}
