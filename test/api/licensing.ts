import { FarthingClient } from '#sdk/client';
import { startNetwork } from '../harness/farthing.js';

export const flat = (amount) => ({ charge: { min: amount, max: amount } });

/** `gazette` owns resources unless another is named, and `north` runs them under ann's prepaid 100. */
export async function startLicensing(settings, options) {
  const network = await startNetwork(settings, options);
  const { farthing, north, gazette, operator } = network;
  const open = async (user, amount = '100', home = north, currency = 'USD') => {
    const { id } = await home.post('/v1/accounts', { user, currency, prepaid: true });
    if (amount) await home.post(`/v1/accounts/${id}/top-ups`, { amount, reference: 'first' });
    return id;
  };
  const ann = await open('ann');
  return {
    ...network,
    ann,
    open,
    clientOf: ({ key }, options) =>
      new FarthingClient({ url: farthing.server.url, key, ...options }).licensing,
    define: (id, terms, owner = gazette) =>
      owner.post('/v1/resources', { id, currency: 'USD', uses: [], ...terms }),
    license: (grantor, grantee, terms, owner = gazette) =>
      owner.post('/v1/licenses', { grantor, grantee, seats: 5, ...terms }),
    start: (resource, max = '50', more = {}, home = north, key = undefined) =>
      home.post('/v1/runs', { resource, account: ann, accept: { max }, ...more }, key),
    finish: ({ id }, amounts = {}, home = north) =>
      home.post(`/v1/runs/${id}/finish`, {
        charges: Object.entries(amounts).map(([resource, amount]) => ({ resource, amount })),
      }),
    acquire: ({ id }, resource, more) =>
      north.post(`/v1/runs/${id}/acquisitions`, { resource, ...more }),
    funds: async (account = ann) => {
      const { balance, held } = await operator.get(`/v1/accounts/${account}`);
      return [balance, held].map(Number);
    },
    /** Those of all resources that are not zero. */
    balances: async () => {
      const { items } = await operator.get('/v1/resources');
      return Object.fromEntries(
        items.map(({ id, balance }) => [id, Number(balance)]).filter(([, balance]) => balance),
      );
    },
    seatsInUse: async ({ id }) => (await operator.get(`/v1/licenses/${id}`)).seatsInUse,
    settle: async (key) => {
      const { id } = await operator.post('/v1/settlements', {}, key);
      const { statements, ...rest } = await operator.get(`/v1/settlements/${id}`);
      return { ...rest, of: Object.fromEntries(statements.map((each) => [each.member, each])) };
    },
  };
}

export const detailOf = (call) =>
  call.then(
    () => 'ok',
    ({ reply }) => reply.body.detail,
  );
