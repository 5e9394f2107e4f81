import { FarthingClient } from '#sdk/client';
import { type Scene, type Stage, TARIFF } from './stage.js';

/** A second clearing house, whose customers buy from a seller of the first, in euros. */
export async function peer(stage: Stage): Promise<Scene> {
  const { url, key } = await stage.startLedger();
  const [own, other] = [stage.as('operator'), new FarthingClient({ url, key })];
  await other.setTariff('EUR', TARIFF);
  const { apiKey } = await other.admitMember({ id: 'islenet', name: 'Islenet', roles: ['home'] });
  const home = new FarthingClient({ url, key: apiKey });
  await home.setServiceClass('basic', { currency: 'EUR', markup: '1.15', sessionSeconds: 3600 });

  const root = { url: stage.url, key: (await own.peers.getOwnHouse()).key };
  for (const [house, id, name, address] of [
    [own, 'mainland', 'Mainland Clearing', stage.url],
    [other, 'islands', 'Islands Clearing', url],
  ] as const) {
    const { key, installation } = await house.peers.getOwnHouse();
    await own.peers.admitHouse(id, { name, url: address, key, installation });
  }
  for (const house of [own, other]) await house.peers.setRoot(root);
  for (const house of [own, other, own]) await house.peers.syncDirectory();

  async function visit(): Promise<void> {
    const user = `islander-${stage.dice.rank(12) + 1}`;
    const { token } = await home.startSession({ user, serviceClass: 'basic' });
    const item = { resource: '/charts/outer-banks.pdf', valueClass: 'chart' };
    await stage.as('tide-tables').charge({ token, ...item });
  }
  return { play: async () => stage.dice.chance(0.2) && visit(), finish: visit };
}
