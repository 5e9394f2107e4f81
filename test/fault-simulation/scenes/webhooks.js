import { Webhook } from 'standardwebhooks';
import { expectSame } from '../expect.js';

const TYPES = ['charge.created', 'charge.refunded', 'transfer.received', 'statement.issued'];

/** A member's endpoint gets every event of its feed at least once, and nothing else. */
export async function webhooks(market) {
  const { dice, world } = market;
  const member = dice.pick([...market.homes, ...market.sellers]);
  const received = new Map();
  const url = world.internet.host('hooks', ({ headers, body }) => {
    // Not `verify`, which refuses a request that was on its way while the clock jumped.
    const sentAt = new Date(headers['webhook-timestamp'] * 1000);
    const signature = new Webhook(endpoint.secret).sign(headers['webhook-id'], sentAt, body);
    expectSame('webhooks', 'a signature', headers['webhook-signature'], signature);
    const event = JSON.parse(body);
    world.tally.count(
      'totals',
      received.has(event.id) ? 'webhooks received again' : 'webhooks received',
    );
    received.set(event.id, event);
    return { statusCode: 204 };
  });
  const endpoint = await member.post('/v1/webhook-endpoints', { url, types: TYPES });
  const pause = `/v1/webhook-endpoints/${endpoint.id}/pause`;

  return {
    operations: {
      'pause and resume an endpoint': async () =>
        (await member.post(pause)) && member.delete(pause),
    },

    async conclude() {
      const feed = await member.list(`/v1/feed?type=${TYPES}`);
      const due = new Map(feed.map((event) => [event.id, event]));
      expectSame(
        'webhooks',
        `what ${member.id} received`,
        [...received.keys()].sort(),
        [...due.keys()].sort(),
      );
      for (const [id, event] of due) expectSame('webhooks', id, received.get(id), event);
    },
  };
}
