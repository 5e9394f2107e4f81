import { expectSame } from '../expect.js';

/** A second clearing house, with a node of its own. Each house's customers buy from the other's seller. */
export async function peers(market) {
  const { house } = market;
  const peer = await market.startHouse('islands', market.spareApplications);
  const [home, seller] = [
    await market.admitHome('islenet', peer),
    await peer.admit('ferry', 'seller'),
  ];
  await market.spread();

  const identities = new Map();
  for (const each of [house, peer]) {
    const { key, installation } = await each.operator.get('/v1/house');
    identities.set(each, { url: each.url, key });
    await house.operator.put(`/v1/houses/${each.id}`, {
      name: each.id,
      url: each.url,
      key,
      installation,
    });
  }
  for (const { operator } of [house, peer])
    await operator.put('/v1/house/root', identities.get(house));
  for (const { operator } of [house, peer, house]) await operator.post('/v1/house/sync');
  const visitor = await market.login(await market.open(home, 'gil', { prepaid: false }));

  function charge(session, terms) {
    const { sale, item } = market.offer(session, terms);
    return market.charge(sale, item);
  }

  return {
    weights: { "sell to a peer's customer": 3, "buy from a peer's seller": 3 },
    operations: {
      "sell to a peer's customer": () => charge(visitor),
      "buy from a peer's seller": () => charge(market.session(), { seller }),
    },

    async check() {
      const { differences } = await house.operator.get(`/v1/houses/${peer.id}/reconciliation`);
      expectSame('peers', 'the list of differences', differences, []);
    },
  };
}
