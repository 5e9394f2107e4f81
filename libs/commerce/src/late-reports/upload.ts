import { createHash } from 'node:crypto';
import { linesOf, TextTooLarge, UnreadableText } from '#api/text';
import { fail, invalidField, isProblem, type Problem, problem } from '#kernel/ledger';
import { type Access, accessIn } from './access.js';

export const MAX_LINES = 100_000;
const MAX_MEBIBYTES = 64;

const tooLarge = problem(
  'body_too_large',
  413,
  `A report may have ${MAX_LINES} lines and ${MAX_MEBIBYTES} MiB, unpacked. Nothing was charged: ` +
    'send it in parts, as farthing report does.',
  'body',
);

export interface Upload {
  /** In time order, so that what credit there is goes to the earliest. */
  readonly accesses: readonly { readonly line: number; readonly access: Access }[];
  readonly faults: readonly { readonly line: number; readonly problem: Problem }[];
  /** Of its lines and their numbers, however the file was packed or encoded. */
  readonly digest: string;
}

/** All of it is read before any is applied, so a file that is damaged or too large charges nothing. */
export async function readUpload(body: AsyncIterable<Buffer>): Promise<Upload> {
  const accesses: { line: number; access: Access }[] = [];
  const faults: { line: number; problem: Problem }[] = [];
  const digest = createHash('sha256');
  try {
    for await (const { number: line, text } of linesOf(body, MAX_MEBIBYTES * 2 ** 20)) {
      if (line > MAX_LINES) fail(tooLarge);
      if (text.trim() === '') continue;
      digest.update(`${line} ${text}\n`);
      const access = accessIn(text);
      if (isProblem(access)) faults.push({ line, problem: access });
      else accesses.push({ line, access });
    }
  } catch (error) {
    if (error instanceof TextTooLarge) fail(tooLarge);
    if (error instanceof UnreadableText) fail(invalidField('body', error.message));
    throw error;
  }
  accesses.sort((a, b) => a.access.time - b.access.time);
  return { accesses, faults, digest: digest.digest('hex') };
}
