import { LOG_START } from '#stores/events';
import { expectSame } from '../expect.js';
import { decimalOf } from '../model/amounts.js';

/** An account pays in its own stream, and its license then starts in the catalog's. */
export async function licenseFees(market) {
  const { dice, model, customers } = market;
  const owner = dice.pick(market.sellers);
  await owner.post('/v1/resources', { id: 'maps', currency: 'USD', licenseOnly: true });
  const offers = [];

  /** However often it is accepted, under however many keys, its fee is paid once. */
  async function accept(offer) {
    const { id, account, fee } = offer;
    const reply = await account.home.post(
      `/v1/licenses/${id}/acceptance`,
      {},
      { or: [account.prepaid && 'insufficient_funds'] },
    );
    if (!reply || offer.paid) return reply;
    offer.paid = true;
    model.buy(account, fee, fee);
    model.earn(owner, fee);
    return reply;
  }
  const statusOf = async ({ id }) => (await owner.get(`/v1/licenses/${id}`)).status;

  return {
    weights: { 'buy a license': 4 },
    operations: {
      async 'buy a license'() {
        const [account, fee] = [dice.pick(customers), market.cents(1, 99)];
        const { id } = await owner.post('/v1/licenses', {
          grantor: 'maps',
          grantee: account.id,
          fee: { amount: decimalOf(fee), paid: 'ledger' },
        });
        offers.push({ id, account, fee, paid: false });
        return accept(offers.at(-1));
      },

      'accept a license again': () => offers.length > 0 && accept(dice.recent(offers)),
    },

    async checkUnattended() {
      // No reply has told of a fee whose request died, so only the log can.
      const { events } = await market.house.stores.events.readAll(LOG_START, Infinity);
      for (const { data } of events.filter(({ type }) => type === 'LicenseFeePaid'))
        expectSame('unfinished work', `paid license ${data.id}`, await statusOf(data), 'active');
    },

    async check() {
      for (const offer of offers)
        expectSame('licenses', offer.id, await statusOf(offer), offer.paid ? 'active' : 'offered');
    },
  };
}
