import { withCards } from '../api/cards.js';
import { clientOf, foundNetwork, OPERATOR_KEY } from '../harness/farthing.js';
import { decimal, UNIT } from './tally.js';

const CUSTOMERS = 12;
const CARDS = 3;
const WEALTH = 1_000_000n * UNIT;
const A_DAY = 86_400;

/**
 * Members, customers and cards on whichever node `url` gives. Few enough that commands meet in one
 * stream. The `pauper` spends all that it gets, so that some answers are refusals.
 */
export async function foundMarket(url) {
  const as = (key) => clientOf(url, key);
  const network = withCards(await foundNetwork({ as, operator: as(OPERATOR_KEY) }), url);
  const homeOf = (index) => (index % 2 ? 'north' : 'south');
  for (const home of [network.north, network.south])
    await home.put('/v1/service-classes/day', {
      currency: 'USD',
      markup: '1.25',
      sessionSeconds: A_DAY,
    });

  async function customer(user, home, amount) {
    const { id } = await network[home].post('/v1/accounts', {
      user,
      currency: 'USD',
      prepaid: true,
    });
    await network[home].post(`/v1/accounts/${id}/top-ups`, {
      amount: decimal(amount),
      reference: 'first',
    });
    const { token } = await network.login({ user, serviceClass: 'day' }, network[home]);
    return { account: id, home, markupPercent: 125n, token, funds: amount };
  }
  async function card(home) {
    const chip = await network.issue(decimal(WEALTH), {}, network[home]);
    return { account: chip.account, home, markupPercent: 100n, chip, funds: WEALTH };
  }
  const several = (length, make) => Promise.all(Array.from({ length }, (_, index) => make(index)));
  const customers = await several(CUSTOMERS, (index) =>
    customer(`user-${index}`, homeOf(index), WEALTH),
  );
  const cards = await several(CARDS, (index) => card(homeOf(index)));
  const pauper = await customer('pauper', 'north', UNIT);

  return { network, customers, cards, pauper, payers: [...customers, ...cards, pauper] };
}
