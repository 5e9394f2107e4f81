import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GetSettlement } from '#clearing/settlement';
import { Clock, operatorContext, timeOf } from '#kernel/ledger';
import {
  findOperatorKey,
  type Headless,
  History,
  openStores,
  readSettings,
  startHeadless,
} from '#server';
import { SetupError } from '#stores/drivers';
import { writeOut } from '../output.js';
import { Progress } from '../progress.js';
import { Clearing } from './clearing.js';
import { readableReport, type SimulationResult, skippedNotice } from './report.js';
import { readTariff } from './tariff-file.js';
import type { Tariff } from './tariff.js';
import { type Billable, readTraffic, type Traffic } from './traffic.js';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Nobody else is waiting, so a slow machine may take its time over the projections. */
const QUERY_WAIT_MS = 10 * 60 * 1000;

export async function simulate(
  logPath: string,
  options: { tariff: string; data?: string; json?: boolean },
): Promise<void> {
  const { data, json } = options;
  // Always embedded, whatever URLs are set: simulated money must never reach a real ledger.
  const settings = {
    ...readSettings(process.env, data ?? '.'),
    eventStoreUrl: undefined,
    mongoUrl: undefined,
  };
  if (data !== undefined) requireNoLedger(data);
  const tariff = await readTariff(options.tariff);
  const traffic = await readTraffic(logPath, tariff);
  const progress = new Progress();
  if (traffic.skippedLines.length > 0) progress.note(skippedNotice(logPath, traffic.skippedLines));

  const interrupt = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => interrupt.abort(new SetupError('The simulation was interrupted.')));
  }
  const dataFolder = data ?? mkdtempSync(join(tmpdir(), 'farthing-'));
  let ledger: Headless | undefined;
  try {
    const own = { ...settings, dataFolder };
    const start = traffic.billable[0]?.time ?? Date.now();
    const overrides = { clock: new Clock(() => start), queryWaitMs: QUERY_WAIT_MS };
    ledger = await startHeadless(own, new History(openStores(own)), overrides);
    if (data !== undefined) findOperatorKey(own);

    const report = await run(ledger, tariff, traffic, (done) => {
      interrupt.signal.throwIfAborted();
      if (!json) progress.show(`Cleared ${done} of ${traffic.billable.length} billable requests`);
    });
    progress.clear();
    await writeOut([json ? `${JSON.stringify(report, null, 2)}\n` : readableReport(report)]);
  } finally {
    await ledger?.close();
    if (data === undefined) rmSync(dataFolder, { recursive: true, force: true });
  }
}

function requireNoLedger(folder: string): void {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return;
  if (readdirSync(folder).some((name) => name.endsWith('.db'))) {
    throw new SetupError(`${folder} holds a ledger already. A simulation needs a new folder.`);
  }
}

async function run(
  { commands, queries, runtime }: Headless,
  tariff: Tariff,
  { lines, skippedLines, billable }: Traffic,
  onProgress: (done: number) => void,
): Promise<SimulationResult> {
  const clearing = new Clearing(commands, tariff);
  await clearing.foundNetwork(runtime.clock.now());

  const settlements: SimulationResult['settlements'][number][] = [];
  for (const [dayStart, requests] of byDay(billable)) {
    await clearing.clear(requests, () => onProgress(clearing.counts.validations));
    const midnight = dayStart + DAY_MS;
    const id = await clearing.settle(midnight);
    const { statements } = await queries.execute(new GetSettlement(operatorContext(midnight), id));
    settlements.push({ day: timeOf(dayStart).slice(0, 10), id, statements });
  }
  // So that a ledger that is kept can be served at once.
  for (const { projection } of runtime.history.projectors)
    await runtime.readModels.catchUp(projection);
  const { currency } = tariff;
  return {
    currency,
    lines,
    skipped: skippedLines.length,
    skippedLines,
    ...clearing.counts,
    settlements,
  };
}

function byDay(requests: readonly Billable[]): Map<number, Billable[]> {
  const days = new Map<number, Billable[]>();
  for (const request of requests) {
    const dayStart = Math.floor(request.time / DAY_MS) * DAY_MS;
    if (!days.get(dayStart)?.push(request)) days.set(dayStart, [request]);
  }
  return days;
}
