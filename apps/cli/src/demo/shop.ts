import type { Scene, Stage } from './stage.js';

const TOKEN = 'DRAFT';

/** A vendor's token, its rentals, and an auction. */
export async function shop(stage: Stage): Promise<Scene> {
  const vendor = stage.as('draftworks');
  const { shop } = vendor;
  await shop.defineToken({
    code: TOKEN,
    price: { amount: '1', currency: 'USD' },
    packs: [{ id: 'ten', tokens: '10', price: '9.50' }],
    signUpGrant: '1',
    auctionCommission: '0.05',
  });
  await shop.createProduct({
    id: 'plotter',
    name: 'Chart plotter',
    currency: TOKEN,
    offers: [
      { id: 'three-runs', kind: 'uses', quantity: 3, price: '2' },
      { id: 'for-good', kind: 'purchase', price: '10' },
    ],
  });

  let payments = 0;
  async function buyTokens(pending?: true): Promise<string> {
    const number = ++payments;
    const user = `customer-${number}`;
    const { id: account } = await vendor.openAccount({ user, currency: TOKEN, prepaid: true });
    await shop.buyTokens({ account, pack: 'ten', reference: `payment-${number}`, pending });
    return account;
  }
  async function order(): Promise<void> {
    const offer = stage.dice.pick(['three-runs', 'for-good']);
    const lines = [{ product: 'plotter', offer }];
    const [bought] = (await shop.placeOrder({ account: await buyTokens(), lines })).entitlements;
    if (bought?.kind === 'uses') await shop.useEntitlement(bought.id, { quantity: 1 });
  }

  return {
    play: async () => stage.dice.chance(0.1) && order(),
    async finish() {
      await order();
      const { id } = await shop.openAuction({
        account: await buyTokens(),
        description: 'A hand-drawn chart of the estuary',
        reserve: '4',
        closesAt: stage.inDays(3),
      });
      await shop.placeBid(id, { account: await buyTokens(), amount: '6' });
      await buyTokens(true);
    },
  };
}
