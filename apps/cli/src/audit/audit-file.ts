import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type Line, linesOf, UnreadableText } from '#api/text';
import { messageOf, SetupError } from '#stores/drivers';
import { type AuditOptions, Auditor, type AuditReport } from '#verifier';

/** Audits an export or a backup. An import stops at the first fault, and this goes on, to show all that is wrong. */
export async function auditFile(
  path: string,
  options: AuditOptions = {},
  onProgress: (events: number) => void = () => undefined,
): Promise<AuditReport> {
  const auditor = new Auditor(options);
  try {
    const digest = createHash('sha256');
    let [lastLine, closed, lines] = [0, false, 0];
    let part: 'export' | 'backup' | 'vault' = 'export';
    for await (const { number: line, text } of linesIn(path, auditor)) {
      lastLine = line;
      const { record, compact = '' } = parse(text) ?? {};
      if (!record) {
        auditor.report({ code: 'line_unreadable', line, detail: 'It is not a JSON object' });
      } else if (lines === 0 && 'vaultOf' in record) {
        throw new SetupError(
          `${path} is an export of the vault. An audit needs that of the events.`,
        );
      } else if ('digest' in record && !('stream' in record)) {
        const detail = closingFault(record, lines, digest.copy().digest('hex'));
        if (detail) auditor.report({ code: 'digest_mismatch', line, detail });
        closed = true;
      } else {
        digest.update(`${compact}\n`);
        // A backup has a line before its events, and its vault after them.
        if (lines++ === 0 && 'backupOf' in record) part = 'backup';
        else if (part === 'backup' && 'vaultOf' in record) part = 'vault';
        else if (part !== 'vault') auditor.examine(record, { line });
        closed = false;
        onProgress(auditor.events);
      }
    }
    const detail = 'The file does not end with the line that has the count and digest';
    if (!closed) auditor.report({ code: 'file_incomplete', line: lastLine || undefined, detail });
    return auditor.conclude();
  } finally {
    auditor.close();
  }
}

/** The lines that are not blank, as far as they can be decoded. */
async function* linesIn(path: string, auditor: Auditor): AsyncGenerator<Line> {
  try {
    for await (const line of linesOf(path === '-' ? process.stdin : createReadStream(path))) {
      if (line.text.trim() !== '') yield line;
    }
  } catch (error) {
    if (!(error instanceof UnreadableText))
      throw new SetupError(`Cannot read ${path}: ${messageOf(error)}`);
    auditor.report({ code: 'line_unreadable', detail: `The file ${error.message}` });
  }
}

/** The digest is of each record written afresh, so that line endings and spacing make no difference. */
function parse(text: string): { record: Record<string, unknown>; compact: string } | undefined {
  try {
    const record = JSON.parse(text) as Record<string, unknown>;
    const compact = JSON.stringify(record);
    return compact.startsWith('{') ? { record, compact } : undefined;
  } catch {
    return undefined;
  }
}

function closingFault(
  closing: Record<string, unknown>,
  count: number,
  digest: string,
): string | undefined {
  if (closing.count !== count)
    return `It counts ${JSON.stringify(closing.count)} events, and ${count} come before it`;
  return closing.digest === digest ? undefined : 'Its digest is not that of the lines before it';
}
