import { expectSame, insist } from '../expect.js';
import { amountOf, decimalOf, sum } from '../model/amounts.js';

/** Refunds and disputes, of the charges that any other scene has made. */
export async function refunds(market) {
  const { dice, charges } = market;
  const made = [];
  const disputes = [];

  function pickCharge(isFit = () => true) {
    const sale = dice.recent(charges.filter(isFit));
    if (sale) sale.refunding = true;
    return sale;
  }

  async function decide(decider, path, body) {
    const dispute = dice.recent(disputes);
    const reply =
      dispute &&
      (await decider(dispute.sale).post(`/v1/disputes/${dispute.id}/${path}`, body, {
        or: ['dispute_over'],
      }));
    return reply && Object.assign(dispute, { refunded: amountOf(reply.refunded) });
  }

  return {
    weights: { refund: 4, 'open a dispute': 3 },
    operations: {
      async refund() {
        const sale = pickCharge();
        if (!sale) return undefined;
        const amount = dice.chance(0.7) ? decimalOf(sale.wholesale / 3n + 1n) : undefined;
        const reply = await sale.seller.post(
          `/v1/charges/${sale.id}/refunds`,
          { amount },
          {
            or: ['refund_exceeds_charge'],
          },
        );
        if (reply && amount) expectSame('prices', `refund ${reply.id}`, reply.wholesale, amount);
        return (
          reply && made.push({ sale, dispute: reply.dispute, amount: amountOf(reply.wholesale) })
        );
      },

      async 'open a dispute'() {
        const sale = pickCharge(({ account, seller }) => account.home.house === seller.house);
        const reply = await sale?.account.home.post(
          `/v1/charges/${sale.id}/disputes`,
          { reason: 'defective', note: 'It was blank.' },
          { or: ['dispute_exists', 'refund_exceeds_charge'] },
        );
        return reply && disputes.push({ id: reply.id, sale });
      },

      'accept a dispute': () => decide(({ seller }) => seller, 'acceptance', {}),

      'decide a dispute': () =>
        decide(({ seller }) => seller.house.operator, 'decision', {
          outcome: dice.pick(['upheld', 'rejected']),
        }),
    },

    conclude() {
      // The reply that ends a dispute counts the seller's own refunds toward it too.
      const ended = disputes.filter(({ refunded }) => refunded !== undefined);
      for (const { sale, refunded } of ended) sale.refunded += refunded;
      for (const sale of charges) {
        const own = made.filter(
          (each) => each.sale === sale && !ended.some(({ id }) => id === each.dispute),
        );
        sale.refunded += sum(own.map(({ amount }) => amount));
        insist(
          'refunds',
          sale.refunded <= sale.wholesale,
          `${sale.id} was refunded beyond its price`,
        );
      }
    },
  };
}
