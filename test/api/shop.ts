import { FarthingClient } from '#sdk/client';
import { Farthing, OPERATOR_KEY } from '../harness/farthing.js';

export const OFFERS = [
  { id: 'own', kind: 'purchase', price: '10', conversionPrice: '7' },
  { id: 'day', kind: 'time', quantity: 86_400, price: '1' },
  { id: 'runs', kind: 'uses', quantity: 5, price: '2' },
  { id: 'jobs', kind: 'tasks', quantity: 2, price: '3' },
];

/** A vendor, `mill`, with the token `COG`, the software `app`, and `mug` in stock. `rival` is another vendor. */
export async function startVendor(terms = {}, stock = 3) {
  const farthing = await Farthing.start();
  // The address follows the server across restarts.
  const clientOf = (key, node) =>
    new FarthingClient({
      url: 'http://127.0.0.1',
      key,
      retries: 0,
      fetch: (url, request) =>
        fetch(url.replace('http://127.0.0.1', (node ?? farthing.server).url), request),
    });
  const operator = clientOf(OPERATOR_KEY);
  const admit = async (id) =>
    (await operator.admitMember({ id, name: id, roles: ['home', 'seller'] })).apiKey;
  const [key, rivalKey] = [await admit('mill'), await admit('rival')];
  const vendor = clientOf(key);
  const { shop } = vendor;
  await shop.defineToken({
    code: 'COG',
    price: { amount: '1', currency: 'USD' },
    auctionCommission: '0.1',
    ...terms,
  });
  await shop.createProduct({ id: 'app', name: 'App', currency: 'COG', offers: OFFERS });
  await shop.createProduct({
    id: 'mug',
    name: 'Mug',
    currency: 'COG',
    stock,
    offers: [{ id: 'own', kind: 'purchase', price: '4' }],
  });
  return {
    farthing,
    operator,
    vendor,
    shop,
    rival: clientOf(rivalKey),
    vendorAt: (node) => clientOf(key, node),
    async customer(user, tokens) {
      const { id } = await vendor.openAccount({ user, currency: 'COG', prepaid: true });
      if (tokens) await vendor.topUp(id, { amount: tokens, reference: 'first' });
      return id;
    },
    /** Lines are written as `app/day`, or whole. */
    order: (account, lines, more, options) =>
      shop.placeOrder(
        {
          account,
          lines: lines.map((line) =>
            line.split ? { product: line.split('/')[0], offer: line.split('/')[1] } : line,
          ),
          ...more,
        },
        options,
      ),
    /** What each account has available, and in brackets what is held. */
    funds: (...accounts) =>
      Promise.all(
        accounts.map(async (id) => {
          const { available, held } = await vendor.getAccount(id);
          return `${Number(available)}${held === '0.000000' ? '' : ` (${Number(held)})`}`;
        }),
      ),
  };
}
