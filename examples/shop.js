// From sign-up to a rental that is used up, extended and converted, all in a vendor's own tokens.
//
//   npm start                 # in another shell
//   node examples/shop.js     # or: node examples/shop.js URL, with FARTHING_OPERATOR_KEY set
import { verifyAuthorizationCode } from 'farthing/client';
import { admit } from './ledger.js';

const [vendor, vendorId] = await admit('draftworks', ['home', 'seller']);
const { shop } = vendor;

// A token costs a dollar, ten cost nine and a half, and a new customer gets one free.
const currency = `${vendorId}-token`;
await shop.defineToken({
  code: currency,
  price: { amount: '1', currency: 'USD' },
  packs: [{ id: 'ten', tokens: '10', price: '9.50' }],
  signUpGrant: '1',
});
await shop.createProduct({
  id: 'plotter',
  name: 'Chart plotter',
  currency,
  offers: [
    { id: 'three-runs', kind: 'uses', quantity: 3, price: '2' },
    { id: 'for-good', kind: 'purchase', price: '10', conversionPrice: '7' },
  ],
});

// The installed software has the vendor's public key built in, and checks each code offline.
const { publicKey } = await shop.getPublicKey(vendorId);
function install({ code }) {
  const { valid, reason, authorization } = verifyAuthorizationCode(code, {
    publicKey,
    product: 'plotter',
  });
  const extent =
    authorization.kind === 'purchase' ? 'for good' : `for ${authorization.remaining} runs`;
  console.log(
    `Code ${authorization.serial} is ${valid ? `valid ${extent}` : `not valid: ${reason}`}.`,
  );
}

const { id: account } = await vendor.openAccount({ user: 'customer-1', currency, prepaid: true });
const rental = { account, lines: [{ product: 'plotter', offer: 'three-runs' }] };
const { required, available, shortfall, quote } = await shop.quoteOrder(rental);
console.log(
  `The rental takes ${required} tokens. The account has ${available}, so it lacks ${shortfall}.`,
);

const { tokens, cost } = await shop.buyTokens({ account, pack: 'ten', reference: 'payment-1' });
console.log(`The customer buys ${tokens} for ${cost.amount} ${cost.currency}.`);
const [entitlement] = (await shop.placeOrder({ ...rental, quote })).entitlements;
install(entitlement);
install(await shop.useEntitlement(entitlement.id, { quantity: 3 }));

// A line that names the rental extends it or, with a purchase, converts it.
for (const offer of ['three-runs', 'for-good']) {
  const lines = [{ product: 'plotter', offer, entitlement: entitlement.id }];
  install((await shop.placeOrder({ account, lines })).entitlements[0]);
}

const { issued, spent, outstanding } = await shop.getTokenReport(currency);
console.log(`Tokens: ${issued} issued, ${spent} spent, ${outstanding} outstanding.`);
