import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { codeOf, messageOf, SetupError } from '#stores/drivers';

/** Writes to standard output no faster than it is read. A full disk or a closed pipe is a failure. */
export async function writeOut(chunks: AsyncIterable<string> | Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(chunks), process.stdout, { end: false });
  } catch (error) {
    if (codeOf(error) !== 'EPIPE' && codeOf(error) !== 'ENOSPC') throw error;
    throw new SetupError(`The output was cut short: ${messageOf(error)}`);
  }
}
