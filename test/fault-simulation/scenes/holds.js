import { expectSame, insist } from '../expect.js';
import { DAY_SECONDS } from '../market.js';
import { decimalOf, times } from '../model/amounts.js';

/** A hold either outlasts the run or lapses well before its end, so the model knows which are left. */
export async function holds(market) {
  const { dice } = market;
  const placed = [];
  const over = ({ ending, expiresAt }) =>
    ending > 1 || market.mayHavePassed(expiresAt) ? ['hold_over'] : [];
  const sessionOver = ({ sale }) =>
    market.refusalsOf(sale.session).some((code) => /^session_/.test(code)) ? ['session_ended'] : [];

  return {
    weights: { 'place a hold': 5, 'capture a hold': 3 },
    operations: {
      async 'place a hold'() {
        const { sale, item } = market.offer(undefined, { wholesale: market.price(2) });
        const lasting = dice.chance(0.6);
        const reply = await sale.seller.post(
          '/v1/holds',
          { ...item, seconds: lasting ? DAY_SECONDS : dice.pick([1, 30]) },
          { or: () => market.refusalsOf(sale.session) },
        );
        return reply && placed.push({ ...reply, sale, lasting, price: sale.wholesale, ending: 0 });
      },

      async 'extend a hold'() {
        const hold = dice.recent(placed);
        const reply = await hold?.sale.seller.post(
          `/v1/holds/${hold.id}/extensions`,
          { seconds: DAY_SECONDS },
          { or: () => [...(hold.ending > 0 ? ['hold_over'] : over(hold)), ...sessionOver(hold)] },
        );
        return reply && (hold.lasting = true);
      },

      async 'capture a hold'() {
        const hold = dice.recent(placed);
        if (!hold) return undefined;
        hold.ending++;
        const price = hold.price / dice.pick([1n, 1n, 3n]);
        const reply = await hold.sale.seller.post(
          `/v1/holds/${hold.id}/capture`,
          { price: decimalOf(price) },
          { or: () => over(hold) },
        );
        if (!reply) return undefined;
        insist('holds', !hold.outcome, `${hold.id} was captured, and ${hold.outcome} before`);
        hold.outcome = 'captured';
        return market.charged(Object.assign(hold.sale, { wholesale: price }), reply);
      },

      async 'release a hold'() {
        const hold = dice.recent(placed);
        if (!hold) return undefined;
        hold.ending++;
        const reply = await hold.sale.seller.delete(`/v1/holds/${hold.id}`, {
          or: () => over(hold),
        });
        if (!reply) return undefined;
        insist('holds', hold.outcome !== 'captured', `${hold.id} was released after its capture`);
        return (hold.outcome = 'released');
      },
    },

    async conclude() {
      for (const { id, sale, price, lasting, outcome } of placed) {
        const open = lasting && !outcome;
        if (open) sale.account.held += times(price, sale.markup);
        const { status } = await sale.seller.get(`/v1/holds/${id}`);
        expectSame('holds', `whether ${id} is open`, status === 'open', open);
      }
    },
  };
}
