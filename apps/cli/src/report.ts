import { FarthingClient, FarthingError, type Report } from '#sdk/client';
import { SetupError } from '#stores/drivers';
import { writeOut } from './output.js';
import { readLines } from './text-file.js';

/** Well under the server's limits, so that each part is answered within seconds. */
const PART_LINES = 2000;
const PART_LENGTH = 4 * 1024 * 1024;
const SHOWN_LINES = 10;

export async function report(
  path: string,
  options: { url: string; json?: boolean },
): Promise<void> {
  const key = process.env.FARTHING_API_KEY?.trim();
  if (!key || !/^[!-~]+$/.test(key))
    throw new SetupError("Set FARTHING_API_KEY to the seller's key.");
  const { reports } = new FarthingClient({ url: options.url, key, retries: 4 });

  const total: Report = { charged: 0, duplicates: 0, rejected: [] };
  let sent = 0;
  try {
    for await (const lines of partsOf(path)) {
      // The mark keeps a part's first bytes from being taken for those of an archive.
      const part = await reports.reportAccesses(`\uFEFF${lines.join('\n')}`);
      total.charged += part.charged;
      total.duplicates += part.duplicates;
      for (const each of part.rejected) total.rejected.push({ ...each, line: sent + each.line });
      sent += lines.length;
    }
  } catch (error) {
    if (!(error instanceof FarthingError || error instanceof SetupError)) throw error;
    const progress =
      sent > 0 ? `\nLines 1 to ${sent} were sent. It is safe to send them again.` : '';
    throw new SetupError(error.message + progress);
  }
  await writeOut([options.json ? `${JSON.stringify(total)}\n` : summaryOf(total)]);
  if (total.rejected.length > 0) process.exitCode = 1;
}

async function* partsOf(path: string): AsyncGenerator<string[]> {
  let [lines, length]: [string[], number] = [[], 0];
  for await (const { text } of readLines(path)) {
    if (lines.length >= PART_LINES || length >= PART_LENGTH) {
      yield lines;
      [lines, length] = [[], 0];
    }
    lines.push(text);
    length += text.length;
  }
  yield lines;
}

function summaryOf({ charged, duplicates, rejected }: Report): string {
  const byReason = new Map<string, number[]>();
  for (const { line, code, field } of rejected) {
    const reason = field === undefined ? code : `${code} (${field})`;
    if (!byReason.get(reason)?.push(line)) byReason.set(reason, [line]);
  }
  const reasons = Array.from(byReason, ([reason, lines]) => {
    const more = lines.length > SHOWN_LINES ? ` and ${lines.length - SHOWN_LINES} more` : '';
    const shown = lines.slice(0, SHOWN_LINES).join(', ');
    return `  ${reason}: ${lines.length > 1 ? 'lines' : 'line'} ${shown}${more}\n`;
  });
  return `Charged: ${charged}\nDuplicates: ${duplicates}\nRejected: ${rejected.length}\n${reasons.join('')}`;
}
