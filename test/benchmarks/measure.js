import { readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { loadFor } from './load.js';
import { catchUp, foundMarket } from './market.js';
import { scratchFolder, serve } from './process.js';

export const SECONDS = Number(process.env.BENCH_SECONDS ?? 10);
export const WARM_UP_SECONDS = 5;

export const times = (value, base, name) => `${(value / base).toFixed(2)} x ${name}`;
export const perSecond = (value) => `${value.toFixed(0)}/s`;

/** Each load gets a new ledger, so that none pays for the history of another. */
export async function measure(requestOf, settings) {
  const data = scratchFolder();
  const server = await serve(data, settings);
  const market = await foundMarket(server.url);
  const warmUp = await loadFor(WARM_UP_SECONDS, server.url, () => requestOf(market));
  await catchUp(server.url);
  const result = await loadFor(SECONDS, server.url, () => requestOf(market));
  const lagSeconds = await catchUp(server.url);
  const peakMib = server.memoryMib('VmHWM');
  await server.stop();
  const bytesEach = (file) =>
    readdirSync(data)
      .filter((name) => name.startsWith(file))
      .reduce((sum, name) => sum + statSync(join(data, name)).size, 0) /
    (warmUp.count + result.count);
  const [logBytes, readBytes] = [bytesEach('events'), bytesEach('read-models')];
  rmSync(data, { recursive: true });
  return {
    ...result,
    /** With the time that the projections took to catch up. */
    projectedRate: result.count / (result.count / result.rate + lagSeconds),
    lagSeconds,
    peakMib,
    market,
    logBytes,
    readBytes,
  };
}
