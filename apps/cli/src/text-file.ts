import { createReadStream } from 'node:fs';
import { type Line, linesOf, textOf, UnreadableText } from '#api/text';
import { messageOf, SetupError } from '#stores/drivers';

const open = (path: string): AsyncIterable<Buffer> =>
  path === '-' ? process.stdin : createReadStream(path);

function refuse(path: string, error: unknown): never {
  const unreadable = error instanceof UnreadableText;
  throw new SetupError(
    unreadable ? `${path} ${error.message}` : `Cannot read ${path}: ${messageOf(error)}`,
  );
}

/** The lines of a file, however it was saved. The path `-` is standard input. */
export async function* readLines(path: string): AsyncGenerator<Line> {
  try {
    yield* linesOf(open(path));
  } catch (error) {
    refuse(path, error);
  }
}

export function readText(path: string, maxLength: number): Promise<string> {
  return textOf(linesOf(open(path)), maxLength).catch((error: unknown) => refuse(path, error));
}
