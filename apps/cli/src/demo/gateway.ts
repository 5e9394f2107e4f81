import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Scene, Stage } from './stage.js';

/** A seller's plain web server behind the gateway. It takes the seller's webhooks too. */
export async function gateway(stage: Stage): Promise<Scene> {
  const origin = createServer((_, response) => response.end('High water is at 14:05.\n'));
  await once(origin.listen(0, '127.0.0.1'), 'listening');
  stage.onClose(() => origin.close().closeAllConnections());
  const site = `http://127.0.0.1:${(origin.address() as AddressInfo).port}`;

  const seller = stage.as('tide-tables');
  await seller.webhooks.registerEndpoint({ url: `${site}/hook`, types: ['statement.issued'] });
  const paid = await seller.registerContent({
    url: `${site}/almanac`,
    description: 'The tide almanac',
    price: '0.45',
    currency: 'USD',
  });
  const free = await seller.registerContent({
    url: `${site}/today`,
    description: 'Today’s tides',
    access: 'public',
  });
  const fetchWhole = async (link: string, headers = {}) => (await fetch(link, { headers })).text();

  return {
    async play() {
      for (let count = stage.dice.rank(5); count >= 0; count--) await fetchWhole(free.link);
      const user = `basic-${stage.dice.rank(16) + 1}`;
      const { token } = await stage.as('coastnet').startSession({ user, serviceClass: 'basic' });
      await fetchWhole(paid.link, { Authorization: `Bearer ${token}` });
    },
  };
}
