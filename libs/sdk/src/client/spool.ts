import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { open, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { FarthingClient } from './client.js';
import type { Rejection } from './reports.js';

const DEFAULT_MAX_LINES = 10_000;
const DEFAULT_EVERY_MS = 5000;
const LINES_AT_ONCE = 500;
/** A draft this old was left by a crash, before its visitor had the whole response. */
const ABANDONED_MS = 60 * 60 * 1000;
/** Time alone mends these. */
const PASSING = ['line_in_future'];

export interface SpoolOptions {
  /** With the seller's key. */
  readonly client: FarthingClient;
  /** It holds tokens. Several processes of one seller may share it. */
  readonly folder: string;
  /** With so many waiting, nothing more is served unchecked. 10,000 where absent. */
  readonly maxLines?: number;
  /** How often it sends, and how long a failed call counts as an outage. 5 s where absent. */
  readonly everyMs?: number;
  /** Something that was served will not be paid. `text` is its line, token included. */
  readonly onRejected?: (rejection: Omit<Rejection, 'line'> & { text: string }) => void;
  /** A try at sending failed. The lines stay for the next. */
  readonly onError?: (error: unknown) => void;
}

/**
 * Keeps log lines on disk until Farthing has judged them. Each is a file of its own, which appears
 * whole by a rename. So no process needs a lock, and if two send one line, Farthing applies it once.
 */
export class Spool {
  private readonly timer: NodeJS.Timeout;
  private readonly everyMs: number;
  private sending: Promise<void> | undefined;
  private failedAt = -Infinity;

  constructor(private readonly options: SpoolOptions) {
    mkdirSync(options.folder, { recursive: true, mode: 0o700 });
    this.everyMs = options.everyMs ?? DEFAULT_EVERY_MS;
    const send = () => void this.send().catch((error: unknown) => options.onError?.(error));
    this.timer = setInterval(send, this.everyMs).unref();
  }

  /** Farthing failed a moment ago, so visitors need not each wait to learn that. */
  get inOutage(): boolean {
    return performance.now() - this.failedAt < this.everyMs;
  }

  noteOutage(): void {
    this.failedAt = performance.now();
  }

  async hasRoom(): Promise<boolean> {
    const { folder, maxLines = DEFAULT_MAX_LINES } = this.options;
    return (await readdir(folder)).length < maxLines;
  }

  /** Ends once the line would outlast a loss of power. */
  async add(line: string): Promise<void> {
    const { folder } = this.options;
    const path = join(folder, `${Date.now()}-${randomUUID()}`);
    await flushed(`${path}.draft`, 'wx', line);
    await rename(`${path}.draft`, `${path}.log`);
    // Windows cannot open a folder.
    if (process.platform !== 'win32') await flushed(folder, 'r');
  }

  /** Sends all that waits, as it does by itself from time to time. */
  send(): Promise<void> {
    return (this.sending ??= this.sendAll().finally(() => (this.sending = undefined)));
  }

  /** Stops sending. What waits is left for the next spool on this folder. */
  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.sending?.catch(() => undefined);
  }

  private async sendAll(): Promise<void> {
    const { folder } = this.options;
    const names = (await readdir(folder)).filter((name) => /^\d+-[\w-]{36}\./.test(name)).sort();
    for (const name of names) {
      if (name.endsWith('.draft') && Date.now() - parseInt(name) > ABANDONED_MS)
        await rm(join(folder, name), { force: true });
    }
    const paths = names.filter((name) => name.endsWith('.log')).map((name) => join(folder, name));
    while (paths.length > 0) await this.sendPart(paths.splice(0, LINES_AT_ONCE));
  }

  private async sendPart(paths: readonly string[]): Promise<void> {
    const { client, onRejected } = this.options;
    const lines: string[] = [];
    for (const path of paths) lines.push(await lineIn(path));
    const { rejected } = await client.reports.reportAccesses(lines.join('\n'));
    this.failedAt = -Infinity;

    const rejections = new Map(rejected.map(({ line, ...why }) => [line - 1, why]));
    for (const [index, path] of paths.entries()) {
      const why = rejections.get(index);
      if (why && PASSING.includes(why.code)) continue;
      if (why) onRejected?.({ ...why, text: lines[index] as string });
      await rm(path, { force: true });
    }
  }
}

async function flushed(path: string, flags: string, line?: string): Promise<void> {
  const file = await open(path, flags, 0o600);
  try {
    if (line !== undefined) await file.writeFile(`${line}\n`);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Blank, where another process has sent it in the meantime. */
async function lineIn(path: string): Promise<string> {
  try {
    return (await readFile(path, 'utf8')).replace(/[\r\n]/g, '');
  } catch (error) {
    if ((error as { code?: unknown }).code === 'ENOENT') return '';
    throw error;
  }
}
