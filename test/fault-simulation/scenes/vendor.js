import { ONE } from '../model/amounts.js';

export const COMMISSION = '0.125';

/** A vendor with its token and three customers, founded by whichever scene asks first. */
export const vendorOf = (market) => (market.vendor ??= found(market));

async function found(market) {
  const vendor = await market.house.admit('mill', 'home', 'seller');
  await vendor.post('/v1/currencies', {
    code: 'COG',
    price: { amount: '1', currency: 'USD' },
    signUpGrant: '12',
    auctionCommission: COMMISSION,
  });
  await market.spread();
  const customers = [];
  for (const user of ['dee', 'eve', 'flo']) {
    const account = await market.open(vendor, user, { currency: 'COG', prepaid: true });
    customers.push(Object.assign(account, { balance: 12n * ONE }));
  }
  return { vendor, customers };
}
