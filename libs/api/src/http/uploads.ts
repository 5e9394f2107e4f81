import { Readable } from 'node:stream';
import { linesOf, textOf, UnreadableText } from '#api/text';
import { fail, invalidField } from '#kernel/ledger';

/** Compressing a file gains it no more room than a body has. */
const MAX_LENGTH = 1024 * 1024;

/** The text of a file that came as a request's body. One that cannot be read is a 400. */
export function uploadedText(bytes: Buffer): Promise<string> {
  return textOf(linesOf(Readable.from([bytes])), MAX_LENGTH).catch((error: unknown) => {
    if (!(error instanceof UnreadableText)) throw error;
    return fail(invalidField('body', error.message));
  });
}
