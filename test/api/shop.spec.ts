import { verifyAuthorizationCode } from '#sdk/client';
import { KeyRing } from '#stores/keys';
import { eventually } from '#testing';
import { countOf } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { codeOf } from './cards.js';
import { OFFERS, startVendor } from './shop.js';

const times = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)));
const fieldOf = (call) => call.catch((error) => error.field);

describe('tokens', () => {
  test("are one vendor's, and mix with no other currency and no settlement", async () => {
    const { operator, vendor, shop, rival, customer, order } = await startVendor();
    const price = { amount: '1', currency: 'USD' };
    const ann = await customer('ann', '20');
    await order(ann, ['app/own']);
    await rival.shop.defineToken({ code: 'GEM', price });
    const gems = await rival.openAccount({ user: 'bob', currency: 'GEM', prepaid: true });
    const dollars = await vendor.openAccount({ user: 'ann', currency: 'USD', prepaid: true });

    for (const code of ['cog', 'USD', 'eur'])
      expect(await codeOf(rival.shop.defineToken({ code, price }))).toBe('currency_exists');
    expect([
      await fieldOf(rival.openAccount({ user: 'bob', currency: 'COG', prepaid: true })),
      await fieldOf(vendor.openAccount({ user: 'bob', currency: 'COG', prepaid: false })),
      await fieldOf(
        vendor.setServiceClass('a', { currency: 'COG', markup: '1', sessionSeconds: 1 }),
      ),
      await fieldOf(vendor.issueCard({ value: '1', currency: 'COG' })),
      await fieldOf(shop.createProduct({ id: 'x', name: 'X', currency: 'USD', offers: [] })),
    ]).toEqual(['currency', 'prepaid', 'currency', 'currency', 'currency']);
    expect([
      await codeOf(vendor.transfer({ from: ann, to: gems.id, amount: '1' })),
      await codeOf(order(dollars.id, ['app/day'])),
      await codeOf(
        rival.shop.placeOrder({ account: ann, lines: [{ product: 'app', offer: 'day' }] }),
      ),
      await codeOf(rival.shop.getTokenReport('COG')),
      await codeOf(rival.shop.changeToken('COG', { price })),
    ]).toEqual([
      'currency_mismatch',
      'not_a_token_account',
      'account_not_found',
      'token_not_found',
      'token_not_found',
    ]);
    expect(await operator.getSettlement((await operator.closePeriod()).id)).toMatchObject({
      statements: [],
      operator: [],
    });
    expect(await shop.getTokenReport('COG')).toEqual({
      code: 'COG',
      issued: '20.000000',
      spent: '10.000000',
      outstanding: '10.000000',
    });
  });

  test('an account becomes active at the minimum or by a grant, and stays so', async () => {
    const { vendor, shop, customer, order, funds } = await startVendor({ minimumPurchase: '10' });
    const [ann, bob] = [await customer('ann', '9'), await customer('bob')];
    const lines = [{ product: 'app', offer: 'day' }];

    expect(await shop.quoteOrder({ account: ann, lines })).toMatchObject({
      required: '1.000000',
      available: '9.000000',
      shortfall: '1.000000',
    });
    expect([
      await codeOf(order(ann, lines)),
      await codeOf(vendor.transfer({ from: ann, to: bob, amount: '1' })),
    ]).toEqual(Array(2).fill('account_inactive'));
    await shop.buyTokens({ account: ann, tokens: '1', reference: 'second' });
    await order(ann, ['app/jobs']);
    await vendor.transfer({ from: ann, to: bob, amount: '7' });
    expect(
      await Promise.all([ann, bob].map(async (id) => (await vendor.getAccount(id)).active)),
    ).toEqual([true, false]);

    await shop.changeToken('COG', {
      price: { amount: '1', currency: 'USD' },
      minimumPurchase: '10',
      signUpGrant: '2',
    });
    const [cy] = await times(3, () => customer('cy'));
    await order(cy, lines);
    expect([await funds(cy), (await shop.getToken('COG')).signUpGrant]).toEqual([
      ['1'],
      '2.000000',
    ]);
  });

  test('a payment credits once, at once or when it is confirmed, and never when it is rejected', async () => {
    const { vendor, shop, rival, customer, funds } = await startVendor({
      packs: [{ id: 'ten', tokens: '10', price: '9.50' }],
      preferredDiscount: '0.2',
    });
    const account = await customer('ann');
    await shop.setStanding(account, { preferred: true });
    const pack = { account, pack: 'ten' };

    const paid = await times(4, () => shop.buyTokens({ ...pack, reference: 'card-1' }));
    expect(paid).toEqual(
      Array(4).fill({
        ...paid[0],
        ...(await shop.quoteTokens(pack)),
        cost: { amount: '7.600000', currency: 'USD' },
        status: 'confirmed',
      }),
    );
    await vendor.topUp(account, { amount: '10', reference: 'card-1' });
    const [check, bounced] = [
      await shop.buyTokens({ ...pack, reference: 'check-1', pending: true }),
      await shop.buyTokens({ ...pack, reference: 'check-2', pending: true }),
    ];
    expect([
      await funds(account),
      (await shop.listTokenPurchases({ status: 'pending' })).items,
    ]).toEqual([['10'], [check, bounced]]);

    expect(await codeOf(rival.shop.confirmTokenPurchase(check.id))).toBe('purchase_not_found');
    await times(4, () => shop.confirmTokenPurchase(check.id));
    await shop.rejectTokenPurchase(bounced.id);
    expect([
      await codeOf(shop.confirmTokenPurchase(bounced.id)),
      await codeOf(shop.rejectTokenPurchase(check.id)),
      await codeOf(shop.buyTokens({ ...pack, reference: 'check-2' })),
      await codeOf(shop.buyTokens({ ...pack, count: 2, reference: 'card-1' })),
      await fieldOf(shop.buyTokens({ ...pack, reference: '4111 1111 1111 1111' })),
    ]).toEqual([
      'purchase_decided',
      'purchase_decided',
      'purchase_decided',
      'reference_reused',
      'reference',
    ]);
    expect([
      await funds(account),
      (await shop.listTokenPurchases()).items.map(({ status }) => status),
    ]).toEqual([['20'], ['confirmed', 'confirmed', 'rejected']]);
  });

  test('a repeat about a pending payment gets its first answer after the payment is decided', async () => {
    const { shop, customer } = await startVendor();
    const check = {
      account: await customer('ann'),
      tokens: '5',
      reference: 'check',
      pending: true,
    };
    const pending = await shop.buyTokens(check);
    await shop.buyTokens(check, { idempotencyKey: 'k' });
    await shop.rejectTokenPurchase(pending.id);

    expect(await shop.buyTokens(check, { idempotencyKey: 'k' })).toEqual(pending);
  });

  test('a payment that a top-up has credited is never shown as rejected, nor left pending for ever', async () => {
    const { vendor, shop, customer, funds } = await startVendor();
    const account = await customer('ann', '5');
    const pend = (reference) => shop.buyTokens({ account, tokens: '7', reference, pending: true });
    const { id } = await pend('check');
    await vendor.topUp(account, { amount: '7', reference: 'check' });

    expect([
      await codeOf(pend('first')),
      await codeOf(shop.rejectTokenPurchase(id)),
      (await shop.confirmTokenPurchase(id)).status,
      await funds(account),
    ]).toEqual(['reference_reused', 'purchase_decided', 'confirmed', ['12']]);
  });

  test('a purchase that multiplies out to more than any amount may be names its field', async () => {
    const most = '999999999999';
    const { shop, customer } = await startVendor({
      price: { amount: '2', currency: 'USD' },
      packs: [{ id: 'all', tokens: most, price: '1' }],
    });
    const account = await customer('ann');

    expect([
      await fieldOf(shop.buyTokens({ account, pack: 'all', count: 2, reference: 'a' })),
      await fieldOf(shop.buyTokens({ account, tokens: most, reference: 'b' })),
    ]).toEqual(['count', 'tokens']);
  });

  test("a customer's details are outside the log, and are erased with the books whole", async () => {
    const { farthing, shop, rival, customer, funds } = await startVendor();
    const account = await customer('c1', '5');
    await shop.setContact(account, { name: 'Former Name' });
    await shop.setContact(account, { name: 'Present Name', email: 'c1@mail.example' });

    expect(await shop.getCustomer(account)).toEqual({
      preferred: false,
      contact: { name: 'Present Name', email: 'c1@mail.example' },
    });
    expect([
      await codeOf(rival.shop.getCustomer(account)),
      await codeOf(rival.shop.setContact(account, {})),
    ]).toEqual(Array(2).fill('account_not_found'));
    expect(await farthing.vaultIds('contact:')).toHaveLength(1);
    await shop.eraseContact(account);
    expect([
      await shop.getCustomer(account),
      await farthing.vaultIds('contact:'),
      await funds(account),
    ]).toEqual([{ preferred: false }, [], ['5']]);
    expect(JSON.stringify(await farthing.events())).not.toMatch(/Name|mail\.example/);
  });
});

describe('orders', () => {
  test('one is whole or absent, at the quoted prices, and can be placed again after a top-up', async () => {
    const { farthing, vendor, shop, customer, order, funds } = await startVendor();
    const account = await customer('ann', '10');
    const lines = [
      { product: 'app', offer: 'own' },
      { product: 'mug', offer: 'own', quantity: 2 },
    ];
    const { quote, ...quoted } = await shop.quoteOrder({ account, lines });
    expect(quoted).toMatchObject({
      required: '18.000000',
      available: '10.000000',
      shortfall: '8.000000',
      inStock: true,
    });

    expect(await codeOf(order(account, lines, { quote }))).toBe('insufficient_funds');
    expect([
      await funds(account),
      (await shop.getProduct('mug')).stock,
      (await shop.listEntitlements()).items,
    ]).toEqual([['10'], 3, []]);
    await shop.changeProduct('app', {
      name: 'App',
      currency: 'COG',
      offers: [{ id: 'own', kind: 'purchase', price: '50' }],
    });
    await vendor.topUp(account, { amount: '8', reference: 'second' });
    expect([
      await fieldOf(order(account, ['app/own'], { quote })),
      await fieldOf(order(account, lines, { quote: quote.replace('_10.', '_1.') })),
      await fieldOf(order(account, ['mug/own', 'app/day'])),
    ]).toEqual(['quote', 'quote', 'lines[1].offer']);

    const [placed, ...repeats] = await times(3, () =>
      order(account, lines, { quote }, { idempotencyKey: 'k' }),
    );
    expect([placed, repeats]).toMatchObject([
      { total: '18.000000', entitlements: [{ product: 'app' }, { copies: 2 }] },
      [placed, placed],
    ]);
    farthing.advance(900);
    expect([
      await order(account, lines, { quote }, { idempotencyKey: 'k' }),
      await codeOf(order(account, lines, { quote })),
    ]).toEqual([placed, 'quote_expired']);
    expect([
      await funds(account),
      (await shop.listProducts()).items.map(({ stock }) => stock),
    ]).toEqual([['0'], [undefined, 1]]);
    expect((await shop.listOrders({ account })).items).toEqual([
      { ...placed, entitlements: undefined },
    ]);
    expect((await shop.listProductSales()).items).toMatchObject([
      { product: 'app', quantity: 1, tokens: '10.000000' },
      { product: 'mug', quantity: 2, tokens: '8.000000' },
    ]);
  });

  test.each([{ quantity: 500, price: '200' }, { kind: 'tasks' }])(
    'a quote lapses once its offer gives something else: %j',
    async (change) => {
      const { shop, customer, order } = await startVendor();
      const account = await customer('ann', '10');
      const lines = [{ product: 'app', offer: 'runs' }];
      const { quote } = await shop.quoteOrder({ account, lines });
      await shop.changeProduct('app', {
        name: 'App',
        currency: 'COG',
        offers: [{ ...OFFERS[2], ...change }],
      });

      expect(await codeOf(order(account, lines, { quote }))).toBe('quote_expired');
    },
  );

  test('a rental takes one from stock, however long it is', async () => {
    const { shop, customer, order } = await startVendor();
    await shop.createProduct({
      id: 'drill',
      name: 'Drill',
      currency: 'COG',
      offers: OFFERS,
      stock: 2,
    });
    const account = await customer('ann', '10');
    const lines = [{ product: 'drill', offer: 'day', quantity: 3 }];

    expect((await shop.quoteOrder({ account, lines })).inStock).toBe(true);
    await order(account, lines);
    expect((await shop.getProduct('drill')).stock).toBe(1);
  });

  test('a retry that needs more than its first try reserved does not oversell', async () => {
    const { farthing, shop, customer, order } = await startVendor({}, 1);
    const account = await customer('ann', '10');
    const offer = (terms) =>
      shop.changeProduct('mug', {
        name: 'Mug',
        currency: 'COG',
        offers: [{ id: 'a', price: '1', ...terms }],
      });
    const send = () =>
      codeOf(
        order(account, [{ product: 'mug', offer: 'a', quantity: 3 }], {}, { idempotencyKey: 'k' }),
      );
    await offer({ kind: 'time', quantity: 60 });
    await interceptAppends(farthing, failingAt('OrderPlaced'));
    await send();
    await farthing.restart();
    await offer({ kind: 'purchase' });

    expect([await send(), (await shop.getProduct('mug')).stock]).toEqual(['out_of_stock', 1]);
  });

  test('stock is never oversold, through two nodes', async () => {
    const { farthing, vendor, vendorAt, shop, customer } = await startVendor();
    const shops = [shop, vendorAt(await farthing.startNode()).shop];
    const accounts = await times(12, (n) => customer(`user ${n}`, '4'));
    const rush = async () =>
      countOf(
        await times(12, (n) =>
          codeOf(
            shops[n % 2].placeOrder({
              account: accounts[n],
              lines: [{ product: 'mug', offer: 'own' }],
            }),
          ),
        ),
      );

    expect(await rush()).toEqual({ ok: 3, out_of_stock: 9 });
    expect(await codeOf(shop.restock('mug', { quantity: -1 }))).toBe('out_of_stock');
    await shop.restock('mug', { quantity: 2 });
    expect(await rush()).toEqual({ ok: 2, insufficient_funds: 3, out_of_stock: 7 });
    expect((await vendor.shop.getTokenReport('COG')).spent).toBe('20.000000');
  });

  test.each([
    ['OrderPlaced', 'at once', 'ok', 0],
    ['OrderPlaced', 'too late', 'order_abandoned', 1],
    ['StockSold', 'too late', 'ok', 0],
  ])(
    'the last item, with a failure at %s and a retry %s: %s',
    async (type, when, result, stock) => {
      const { farthing, shop, customer, order, funds } = await startVendor({}, 1);
      const account = await customer('ann', '4');
      const send = () => codeOf(order(account, ['mug/own'], {}, { idempotencyKey: 'k' }));
      await interceptAppends(farthing, failingAt(type));
      expect(await send()).toBe('store_unavailable');
      await farthing.restart();
      if (when === 'too late') {
        farthing.advance(60);
        await eventually(async () =>
          expect((await farthing.events()).at(-1).type).toMatch(/^Stock(Sold|Released)/),
        );
      }

      expect([await send(), (await shop.getProduct('mug')).stock, await funds(account)]).toEqual([
        result,
        stock,
        [String(4 * stock)],
      ]);
    },
  );
});

describe('rentals', () => {
  test.each(OFFERS.slice(1))(
    'one for $kind is extended and converted, with a new code each time',
    async ({ id: offer, kind, quantity, price }) => {
      const { farthing, shop, customer, order, funds } = await startVendor();
      const [account, other] = [await customer('ann', '20'), await customer('bob', '20')];
      const { publicKey } = await shop.getPublicKey('mill');
      const verdictOn = ({ code }) =>
        verifyAuthorizationCode(code, { publicKey, product: 'app', now: new Date(farthing.now) });
      const [rented] = (await order(account, [`app/${offer}`])).entitlements;
      const line = { product: 'app', offer, entitlement: rented.id };
      farthing.advance(3600);

      const [extended] = (await order(account, [{ ...line, quantity: 2 }])).entitlements;
      const extent =
        kind === 'time'
          ? { expiresAt: new Date('2030-01-04T00:00:00Z') }
          : { remaining: 3 * quantity };
      expect(verdictOn(extended)).toEqual({
        valid: true,
        authorization: {
          entitlement: rented.id,
          vendor: 'mill',
          product: 'app',
          kind,
          serial: 2,
          ...extent,
        },
      });
      expect([
        await fieldOf(order(other, [line])),
        await fieldOf(order(account, [{ ...line, offer: kind === 'time' ? 'runs' : 'day' }])),
      ]).toEqual(['lines[0].entitlement', 'lines[0].offer']);

      const [owned] = (await order(account, [{ ...line, offer: 'own' }])).entitlements;
      farthing.advance(1000 * 86_400);
      expect(verdictOn(owned).authorization).toEqual({
        entitlement: rented.id,
        vendor: 'mill',
        product: 'app',
        kind: 'purchase',
        copies: 1,
        serial: 3,
      });
      expect([verdictOn(owned).valid, verdictOn(rented).reason, await funds(account)]).toEqual([
        true,
        kind === 'time' ? 'expired' : undefined,
        [String(13 - 3 * price)],
      ]);
      expect([
        await fieldOf(order(account, [line])),
        await codeOf(shop.useEntitlement(owned.id, { quantity: 1 })),
      ]).toEqual(['lines[0].entitlement', 'entitlement_not_counted']);
      expect([
        await shop.getEntitlement(owned.id),
        (await shop.listEntitlements({ account })).items,
      ]).toEqual([owned, [owned]]);
    },
  );

  test('uses are counted exactly, through two nodes', async () => {
    const { farthing, vendorAt, shop, rival, customer, order } = await startVendor();
    const shops = [shop, vendorAt(await farthing.startNode()).shop];
    const [{ id }] = (await order(await customer('ann', '2'), ['app/runs'])).entitlements;
    await times(3, () => shop.useEntitlement(id, { quantity: 2 }, { idempotencyKey: 'k' }));

    expect(await codeOf(rival.shop.useEntitlement(id, { quantity: 1 }))).toBe(
      'entitlement_not_found',
    );
    expect(
      countOf(await times(10, (n) => codeOf(shops[n % 2].useEntitlement(id, { quantity: 1 })))),
    ).toEqual({ ok: 3, entitlement_used_up: 7 });
  });

  test("a code is forged unless the vendor's own key signed it, and that key outlasts the ring", async () => {
    const { farthing, shop, customer, order } = await startVendor();
    const [{ code }] = (await order(await customer('ann', '2'), ['app/runs'])).entitlements;
    await farthing.restart({
      FARTHING_KEY_RING: `${KeyRing.generate()},${farthing.environment.FARTHING_KEY_RING}`,
    });
    const [own, rivals] = [await shop.getPublicKey('mill'), await shop.getPublicKey('rival')];
    const reason = (text, { publicKey } = own, product = 'app') =>
      verifyAuthorizationCode(text, { publicKey, product }).reason;
    const [head, claims, signature] = code.split('.');
    const generous = Buffer.from(
      Buffer.from(claims, 'base64url').toString().replace('"remaining":5', '"remaining":9'),
    ).toString('base64url');

    expect([
      reason(code),
      reason(code.replace(/.{60}/g, '$&\r\n')),
      reason(code, own, 'mug'),
    ]).toEqual([undefined, undefined, 'other_product']);
    expect([
      reason(code, rivals),
      reason(`${head}.${generous}.${signature}`),
      reason(`${head}.${claims}.`),
      reason(''),
      reason(code.slice(0, -1) + String.fromCharCode(code.charCodeAt(code.length - 1) + 1)),
    ]).toEqual(Array(5).fill('forged'));
  });
});

describe('auctions', () => {
  async function withAuction() {
    const started = await startVendor();
    const { shop, customer } = started;
    const [lister, ann, bob] = [
      await customer('lister'),
      await customer('ann', '10'),
      await customer('bob', '10'),
    ];
    const { id } = await shop.openAuction({
      account: lister,
      description: 'A sextant',
      reserve: '5',
      closesAt: '2030-01-01T01:00:00Z',
    });
    return {
      ...started,
      id,
      lister,
      ann,
      bob,
      bid: (account, amount, options) => codeOf(shop.placeBid(id, { account, amount }, options)),
    };
  }

  test('a bid is held until it is outbid, and across a restart the winner pays the lister, less the commission', async () => {
    const { farthing, vendor, shop, rival, id, lister, ann, bob, bid, order, funds } =
      await withAuction();
    expect([await bid(ann, '6'), await funds(ann), await codeOf(order(ann, ['app/own']))]).toEqual([
      'ok',
      ['4 (6)'],
      'insufficient_funds',
    ]);
    expect([
      await bid(bob, '6'),
      await bid(bob, '11'),
      await bid(lister, '7'),
      await bid(bob, '7'),
    ]).toEqual(['bid_too_low', 'insufficient_funds', 'invalid_request', 'ok']);
    expect([await bid(bob, '9', { idempotencyKey: 'k' }), await funds(ann, bob)]).toEqual([
      'ok',
      ['10', '1 (9)'],
    ]);
    expect(await codeOf(vendor.releaseHold((await shop.getAuction(id)).leading.id))).toBe(
      'hold_not_found',
    );
    expect([
      await codeOf(rival.shop.getAuction(id)),
      await codeOf(rival.shop.cancelAuction(id)),
    ]).toEqual(Array(2).fill('auction_not_found'));

    await farthing.server.close();
    farthing.advance(3600);
    await farthing.restart();
    await eventually(async () => expect(await funds(lister, ann, bob)).toEqual(['8.1', '10', '1']));
    expect([
      await bid(ann, '10'),
      await bid(bob, '9', { idempotencyKey: 'k' }),
      await codeOf(shop.cancelAuction(id)),
    ]).toEqual(['auction_closed', 'ok', 'auction_closed']);
    expect((await shop.listAuctions({ status: 'sold' })).items).toMatchObject([
      { id, leading: { account: bob, amount: '9.000000' } },
    ]);
    expect(await shop.getTokenReport('COG')).toMatchObject({
      spent: '0.900000',
      outstanding: '19.100000',
    });
  });

  test.each([
    ['unsold', '4.999999', ({ farthing }) => farthing.advance(3600)],
    ['cancelled', '9', ({ shop, id }) => shop.cancelAuction(id)],
  ])('one that is %s releases everything', async (status, amount, end) => {
    const auction = await withAuction();
    await auction.bid(auction.ann, amount);
    await end(auction);
    expect([
      (await auction.shop.getAuction(auction.id)).status,
      await auction.funds(auction.lister, auction.ann),
    ]).toEqual([status, ['0', '10']]);
  });

  test.each([
    ['BidAccepted', 0, ['0', '10', '3 (7)']],
    ['BidAccepted', 3600, ['5.4', '4', '10']],
    ['HoldReleased', 0, ['0', '10', '3 (7)']],
  ])('a bid whose request failed at %s is finished %d s later', async (type, seconds, expected) => {
    const { farthing, lister, ann, bob, bid, funds } = await withAuction();
    await bid(ann, '6');
    await interceptAppends(farthing, failingAt(type));
    expect(await bid(bob, '7')).toBe('store_unavailable');
    farthing.advance(seconds);
    await farthing.restart();
    await eventually(async () => expect(await funds(lister, ann, bob)).toEqual(expected));
  });
});
