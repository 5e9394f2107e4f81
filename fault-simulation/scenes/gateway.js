import { expectSame } from '../expect.js';
import { decimalOf } from '../model/amounts.js';

const TEXT = 'High water is at 14:05.';

/** Deliveries through the gateway, and as the middleware reports them. */
export async function gateway(market) {
  const { dice, world, house } = market;
  const [seller, wholesale] = [dice.pick(market.sellers), market.price()];
  const origin = world.internet.host('origin', () => ({
    statusCode: 200,
    headers: { 'content-type': 'text/plain', 'content-length': String(TEXT.length) },
    body: TEXT,
  }));
  const content = await seller.post('/v1/contents', {
    url: `${origin}/`,
    prefix: true,
    description: 'Tide tables',
    price: decimalOf(wholesale),
    currency: 'USD',
  });

  return {
    weights: { 'fetch through the gateway': 3, 'deliver by middleware': 2 },
    operations: {
      /** A browser has no idempotency key. A reload is free instead, so there is one charge at most. */
      async 'fetch through the gateway'() {
        const resource = `/c/${content.id}/${world.unique('page')}`;
        const { sale } = market.offer(undefined, { seller, wholesale, resource });
        let attempts = 0;
        const reply = await house.as('a customer', sale.session.token).get(resource, {
          or: () => market.refusalsOf(sale.session),
          onAttempt: () => attempts++,
        });
        if (reply) expectSame('replies', resource, reply.body, TEXT);
        Object.assign(sale, { least: reply ? 1 : 0, most: reply || attempts > 1 ? 1 : 0 });
        return reply;
      },

      async 'deliver by middleware'() {
        const { sale, item } = market.offer();
        const url = `https://seller.example${item.resource}`;
        const { granted, id } = await sale.seller.post('/v1/deliveries', {
          ...item,
          url,
          currency: 'USD',
        });
        if (!granted) return undefined;
        const result = dice.pick(['complete', 'complete', 'failed']);
        const reply = await sale.seller.post(
          `/v1/deliveries/${id}/outcome`,
          { result },
          { or: ['hold_over'] },
        );
        if (reply && result === 'failed')
          expectSame('replies', `failed delivery ${id}`, reply.status, 'released');
        return reply?.charge && market.chargedAs(sale, reply.charge);
      },
    },
  };
}
