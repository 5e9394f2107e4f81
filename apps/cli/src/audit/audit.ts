import { SetupError } from '#stores/drivers';
import type { AuditOptions, AuditReport, Finding } from '#verifier';
import { writeOut } from '../output.js';
import { Progress } from '../progress.js';
import { auditFile } from './audit-file.js';
import { printable } from './printable.js';
import { readKeys } from './saved-replies.js';

export interface AuditCommandOptions {
  readonly data: string;
  readonly file?: string;
  readonly keys?: string;
  readonly seal?: string;
  readonly json?: boolean;
}

export async function audit({ data, file, keys, seal, json }: AuditCommandOptions): Promise<void> {
  const trusted = keys === undefined ? undefined : await readKeys(keys);
  const options: AuditOptions = {
    seal,
    trusts: trusted && ((key) => trusted.some(({ publicKey }) => publicKey === key.publicKey)),
  };
  const progress = new Progress();
  const show = interruptible((text) => progress.show(text));
  const report = await (
    file === undefined
      ? auditStore(data, options, show)
      : auditFile(file, options, (events) => show(`Examined ${events} events`))
  ).finally(() => progress.clear());

  if (!report.passed) process.exitCode = 1;
  await writeOut(json ? [`${JSON.stringify(report)}\n`] : printable(describe(report)));
}

/** Ctrl-C ends the audit at its next step and not at once, so that its temporary files are removed. */
function interruptible(step: (text: string) => void): (text: string) => void {
  let interrupted = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => (interrupted = true));
  return (text) => {
    if (interrupted) throw new SetupError('The audit was interrupted, and has no result.');
    step(text);
  };
}

async function auditStore(
  data: string,
  options: AuditOptions,
  show: (text: string) => void,
): Promise<AuditReport> {
  // Loaded only here, so that the audit of a file runs none of the server's code.
  const { withHistory } = await import('../with-history.js');
  let report: AuditReport | undefined;
  await withHistory({ data }, async (history) => {
    await history.openLog();
    report = await history.audited.run(options, ({ events, percent, projection }) =>
      show(projection ? `Comparing ${projection}` : `Examined ${events} events: ${percent}%`),
    );
  });
  return report as AuditReport;
}

function placeOf({ line, stream, revision, projection, document }: Finding): string {
  const parts = [
    line !== undefined && `line ${line}`,
    projection !== undefined && `${projection} ${document ?? ''}`.trim(),
    stream !== undefined && `event ${String(revision)} of ${stream}`,
  ].filter(Boolean);
  return parts.length > 0 ? ` at ${parts.join(', ')}` : '';
}

function describe(report: AuditReport): string[] {
  const { events, findings, findingsOmitted, lastSeal, underWay } = report;
  const count = findings.length + findingsOmitted;
  return [
    ...findings.flatMap((finding) => [`${finding.code}${placeOf(finding)}`, `  ${finding.detail}`]),
    findingsOmitted > 0 && `${findingsOmitted} more are not shown.`,
    report.passed
      ? `The audit passed: ${events} events, and no finding.`
      : `The audit failed: ${events} events, and ${count} ${count === 1 ? 'finding' : 'findings'}.`,
    lastSeal && `The last seal, of settlement ${lastSeal.settlement}, is ${lastSeal.hash}.`,
    `Events that no seal covers yet: ${report.unsealedEvents}.`,
    underWay > 0 && `Transfers and settlements under way: ${underWay}.`,
  ].filter((line) => typeof line === 'string');
}
