import { X402Scheme } from '#sdk/client';
import { asHeader } from '#sdk/paywall';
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

  /** However often it is tried, there is one charge at most. */
  async function fetch(headersFor, alsoRefusedAs = []) {
    const resource = `/c/${content.id}/${world.unique('page')}`;
    const { sale } = market.offer(undefined, { seller, wholesale, resource });
    let attempts = 0;
    const reply = await house.anyone.get(resource, {
      headers: await headersFor(sale),
      or: () => [...market.refusalsOf(sale.session), ...alsoRefusedAs],
      onAttempt: () => attempts++,
    });
    if (reply) expectSame('replies', resource, reply.body, TEXT);
    Object.assign(sale, { least: reply ? 1 : 0, most: reply || attempts > 1 ? 1 : 0 });
    return reply;
  }

  async function commitment({ session, resource }) {
    const payment = await new X402Scheme({ session, maxRetail: '2' }).createPaymentPayload(2, {
      payTo: seller.id,
      asset: 'USD',
      amount: String(wholesale),
      extra: { url: `http://localhost${resource}` },
    });
    return { 'payment-signature': asHeader(payment) };
  }

  return {
    weights: { 'fetch through the gateway': 3, 'deliver by middleware': 2 },
    operations: {
      /** A browser has no idempotency key. A reload is free instead. */
      'fetch through the gateway': () =>
        fetch(({ session }) => ({ authorization: `Bearer ${session.token}` })),

      /** A payment works once, so the retry of one that was taken is refused. */
      'pay by x402': () => fetch(commitment, ['bill_used', 'commitment_mismatch']),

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
