import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { FarthingClient } from 'farthing/client';
import { post } from './load.js';
import { OPERATOR_KEY } from './process.js';

export const CUSTOMERS = 1000;
export const SELLERS = 20;

const pick = (items, only) => items[only ? 0 : Math.floor(Math.random() * items.length)];

/** One home whose customers each have a session, and the sellers. It gives the requests for a load. */
export async function foundMarket(url) {
  const operator = new FarthingClient({ url, key: OPERATOR_KEY });
  const admit = async (id, role) =>
    (await operator.admitMember({ id, name: id, roles: [role] })).apiKey;
  await operator.setTariff('USD', {
    sellerFee: '0.03',
    homeFee: '0.01',
    valueClasses: { page: '0.10' },
  });
  const sellers = await Promise.all(
    Array.from({ length: SELLERS }, (_, index) => admit(`seller-${index}`, 'seller')),
  );
  const homeKey = await admit('home', 'home');
  const home = new FarthingClient({ url, key: homeKey });
  await home.setServiceClass('basic', { currency: 'USD', markup: '1.25', sessionSeconds: 86_400 });
  const sessions = [];
  while (sessions.length < CUSTOMERS) {
    const users = Array.from({ length: 50 }, (_, index) => `user-${sessions.length + index}`);
    const started = await Promise.all(
      users.map((user) => home.startSession({ user, serviceClass: 'basic', credit: '1000000' })),
    );
    sessions.push(...started);
  }
  const tokens = sessions.map(({ token }) => token);

  const item = (oneCustomer) => ({
    token: pick(tokens, oneCustomer),
    resource: `/story/${Math.floor(Math.random() * 500)}`,
    valueClass: 'page',
  });
  return {
    homeKey,
    sellerKey: sellers[0],
    sessions,
    charge: ({ oneSeller, oneCustomer } = {}) =>
      post('/v1/charges', pick(sellers, oneSeller), item(oneCustomer), randomUUID()),
    validation: () =>
      post('/v1/validations', pick(sellers), { token: pick(tokens), valueClass: 'page' }),
    batch: (size) =>
      post('/v1/charges/batch', pick(sellers), {
        items: Array.from({ length: size }, () => ({ ...item(), idempotencyKey: randomUUID() })),
      }),
  };
}

/** Seconds until every projection has every event. */
export async function catchUp(url) {
  const startedAt = performance.now();
  for (;;) {
    const reply = await fetch(`${url}/v1/projections`, {
      headers: { authorization: `Bearer ${OPERATOR_KEY}` },
    });
    if ((await reply.json()).items.every(({ lagSeconds }) => lagSeconds === 0))
      return (performance.now() - startedAt) / 1000;
    await sleep(50);
  }
}
