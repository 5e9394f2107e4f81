import { parseLogLine } from '#api/text';
import type { Instant } from '#kernel/ledger';
import { readLines } from '../text-file.js';
import { type Rule, ruleFor, type Tariff } from './tariff.js';

export interface Billable {
  readonly visitor: string;
  readonly time: Instant;
  readonly path: string;
  readonly rule: Rule;
}

export interface Traffic {
  /** All that are not blank. */
  readonly lines: number;
  readonly skippedLines: readonly number[];
  /** In time order, and ties in file order. */
  readonly billable: readonly Billable[];
}

/** Real logs are out of order, so the billable requests are held in memory to be sorted. */
export async function readTraffic(logPath: string, tariff: Tariff): Promise<Traffic> {
  let lines = 0;
  const skippedLines: number[] = [];
  const billable: Billable[] = [];
  const share = interner();
  for await (const { number, text } of readLines(logPath)) {
    if (text.trim() === '') continue;
    lines++;
    const request = parseLogLine(text);
    if (!request) {
      skippedLines.push(number);
      continue;
    }
    const { visitor, time, method, path, status } = request;
    const rule = method === 'GET' && status === 200 && path !== '' && ruleFor(tariff, path);
    if (rule) billable.push({ visitor: share(visitor), time, path: share(path), rule });
  }
  return { lines, skippedLines, billable: billable.sort((a, b) => a.time - b.time) };
}

/** One copy of each text. A slice of a line would keep the whole chunk that it was read in alive. */
function interner(): (text: string) => string {
  const copies = new Map<string, string>();
  return (text) => {
    let copy = copies.get(text);
    if (copy === undefined) {
      copy = Buffer.from(text).toString();
      copies.set(copy, copy);
    }
    return copy;
  };
}
