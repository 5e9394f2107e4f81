import { isUtf8 } from 'node:buffer';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';

/** Far above any real line. The rest of a longer one is dropped, so that memory stays bounded. */
const MAX_LINE_LENGTH = 2 * 1024 * 1024;
const SNIFF_BYTES = 4;

const UNREADABLE: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^504b0304/, 'is a zip archive or a spreadsheet: unpack it, or save it as text'],
  [/^425a68/, 'is compressed with bzip2: unpack it first'],
  [/^fd377a58/, 'is compressed with xz: unpack it first'],
  [/^28b52ffd/, 'is compressed with zstd: unpack it first'],
  [/^(fffe0000|0000feff)/, 'is in UTF-32: save it as UTF-8'],
];

export interface Line {
  /** From 1, blank lines included. */
  readonly number: number;
  readonly text: string;
}

/** The bytes are not text that can be read. The message completes a sentence about the file. */
export class UnreadableText extends Error {
  override readonly name = 'UnreadableText';
}

export class TextTooLarge extends UnreadableText {}

/**
 * The one place that decodes a user's file. It takes gzip, UTF-8 and UTF-16, with or without a
 * byte-order mark, and any line ending. `maxBytes` bounds it both as it comes and unpacked.
 */
export async function* linesOf(
  source: AsyncIterable<Buffer>,
  maxBytes = Infinity,
): AsyncGenerator<Line> {
  let number = 0;
  try {
    const { chunks, start } = await sniff(upTo(maxBytes, await unzipped(upTo(maxBytes, source))));
    const advice = UNREADABLE.find(([pattern]) => pattern.test(start))?.[1];
    if (advice) throw new UnreadableText(advice);

    const utf16 = utf16Encoding(start);
    for await (const raw of split(utf16 ? decodeUtf16(chunks, utf16) : asLatin1(chunks))) {
      // Files joined with `cat` have a byte-order mark at the start of each part.
      yield { number: ++number, text: (utf16 ? raw : decodeBytes(raw)).replace(/^\uFEFF/, '') };
    }
  } catch (error) {
    if (!String((error as { code?: unknown }).code).startsWith('Z_')) throw error;
    throw new UnreadableText(`has gzip data that is damaged or cut short after line ${number}`);
  }
}

/** The whole of a small file, with a line feed after each line. */
export async function textOf(lines: AsyncIterable<Line>, maxLength: number): Promise<string> {
  let whole = '';
  for await (const { text } of lines) {
    whole += `${text}\n`;
    if (whole.length > maxLength) throw new UnreadableText(`has more than ${maxLength} characters`);
  }
  return whole;
}

async function* upTo(maxBytes: number, source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let bytes = 0;
  for await (const chunk of source) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw new TextTooLarge(`has more than ${maxBytes} bytes`);
    yield chunk;
  }
}

async function unzipped(source: AsyncIterable<Buffer>): Promise<AsyncIterable<Buffer>> {
  const { chunks, start } = await sniff(source);
  return start.startsWith('1f8b')
    ? pipeline(Readable.from(chunks), createGunzip(), () => undefined)
    : chunks;
}

/** The first bytes in hex, and all of the chunks again. */
async function sniff(
  source: AsyncIterable<Buffer>,
): Promise<{ chunks: AsyncIterable<Buffer>; start: string }> {
  const iterator = source[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < SNIFF_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { chunks: chunks(), start: head.toString('hex', 0, SNIFF_BYTES) };
}

/** By its mark, or else by the zero byte that goes with each ASCII character. */
function utf16Encoding(start: string): string | undefined {
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00)..)/.test(start) ? 'utf-16be' : undefined;
}

async function* decodeUtf16(
  chunks: AsyncIterable<Buffer>,
  encoding: string,
): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

async function* asLatin1(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield chunk.toString('latin1');
}

/** Servers log whatever bytes a client sent, so each line is judged alone: UTF-8, or else Latin-1. */
function decodeBytes(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : latin1;
}

async function* split(texts: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  let afterReturn = false;
  for await (const text of texts) {
    if (text === '') continue;
    // A CRLF can fall across two chunks.
    const lines = (afterReturn ? text.replace(/^\n/, '') : text).split(/\r\n|\r|\n/);
    afterReturn = text.endsWith('\r');
    lines[0] = rest.length < MAX_LINE_LENGTH ? rest + (lines[0] as string) : rest;
    rest = lines.pop() as string;
    yield* lines;
  }
  if (rest !== '') yield rest;
}
