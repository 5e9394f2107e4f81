import { privateKeyFrom, publicKeyOf } from '#stores/keys';
import { sign } from '../../../dist/libs/commerce/src/licensing/offline/signed-documents.js';
import { expectSame } from '../expect.js';
import { decimalOf } from '../model/amounts.js';

/** The agency's side: a site's summaries come late, out of order and more than once. */
export async function offlineSites(market) {
  const { dice, model } = market;
  const { operator } = market.house;
  const [home, owner] = [dice.pick(market.homes), dice.pick(market.sellers)];
  const resource = { resource: 'sonar', owner: owner.id, currency: 'USD' };
  await owner.post('/v1/resources', { id: 'sonar', currency: 'USD', charge: { min: '0.01' } });
  const key = privateKeyFrom('Ed25519', dice.bytes(32));
  const site = { key: publicKeyOf(key), name: 'Polar station', home: home.id };
  const { agencyKey: agency } = await operator.post('/v1/offline-sites', site);
  const summaries = [1, 2, 3, 4].map((number) => ({ number, balance: market.cents(1, 500) }));

  return {
    weights: { 'merge a summary': 3 },
    operations: {
      async 'merge a summary'() {
        const summary = dice.pick(summaries);
        const { number, balance } = summary;
        const lines = [{ ...resource, balance: decimalOf(balance) }];
        const { receipt } = await operator.post('/v1/site-summaries', {
          summary: await sign('summary', { agency, number, lines }, key),
        });
        if (!summary.receipt) {
          summary.receipt = receipt;
          model.owe(home, balance);
          model.earn(owner, balance);
        }
        expectSame('idempotency', `the receipt of summary ${number}`, receipt, summary.receipt);
        return receipt;
      },
    },

    async check() {
      const [{ merged }] = await operator.list('/v1/offline-sites');
      const expected = summaries.filter(({ receipt }) => receipt).length;
      expectSame('exactly once', 'the number of merged summaries', merged, expected);
    },
  };
}
