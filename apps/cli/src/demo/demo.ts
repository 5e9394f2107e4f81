import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeOut } from '../output.js';
import { Progress } from '../progress.js';
import { whenStopAsked } from '../serve.js';
import { cards } from './cards.js';
import { clearing } from './clearing.js';
import { copies } from './copies.js';
import { gateway } from './gateway.js';
import { lateReports } from './late-reports.js';
import { licensing } from './licensing.js';
import { peer } from './peer.js';
import { readers } from './readers.js';
import { shop } from './shop.js';
import { DAY_MS, type Scene, Stage } from './stage.js';

const SCENES = [readers, cards, gateway, copies, lateReports, shop, licensing, peer, clearing];
const HOURS_OF_BUSINESS = [1, 9, 17];
const LIVE_EVERY_MS = 2500;

/** Plays some weeks of a small network through the real API, under a clock of its own, and then serves on. */
export async function demo({ port, days }: { port: number; days: number }): Promise<void> {
  const stop = new AbortController();
  void whenStopAsked().then(() => stop.abort());
  const { signal } = stop;
  const start = (Math.floor(Date.now() / DAY_MS) - days + 1) * DAY_MS;
  const stage = new Stage(start);
  try {
    await stage.open(port);
    const scenes: Scene[] = [];
    for (const set of SCENES) scenes.push(await set(stage));

    const progress = new Progress();
    for (let day = 0; day < days && !signal.aborted; day++) {
      progress.show(`Playing day ${day + 1} of ${days}`);
      for (const hour of HOURS_OF_BUSINESS) {
        if (!stage.moveTo(start + day * DAY_MS + (hour + stage.dice.next() * 5) * 3_600_000)) break;
        await Promise.all(scenes.map(async (scene) => scene.play?.(day / days)));
      }
      if (day < days - 1) for (const scene of scenes) await scene.endDay?.(days - 2 - day);
    }
    progress.clear();
    if (signal.aborted) return;

    stage.moveTo(Infinity);
    for (const scene of scenes) await scene.finish?.();
    await writeOut([announcement(stage)]);
    await keepBusy(scenes, signal);
  } finally {
    await stage.close();
  }
}

function announcement({ url, keys }: Stage): string {
  const width = Math.max(...Array.from(keys.keys(), (name) => name.length));
  const rows = Array.from(keys, ([name, key]) => `  ${name.padEnd(width)}  ${key}\n`);
  return (
    `\nThe console of a made-up network is at ${url}/\nSign in with one of these keys:\n\n` +
    `${rows.join('')}\nCtrl-C stops it, and nothing is kept.\n`
  );
}

/** So that the charts are seen to move. */
async function keepBusy(scenes: readonly Scene[], signal: AbortSignal): Promise<void> {
  const stopped = once(signal, 'abort');
  while (!signal.aborted) {
    // Whoever tries the console may suspend a member or change a tariff, and the demo must outlive that.
    await Promise.allSettled(scenes.map(async (scene) => scene.live?.()));
    await Promise.race([sleep(LIVE_EVERY_MS), stopped]);
  }
}
