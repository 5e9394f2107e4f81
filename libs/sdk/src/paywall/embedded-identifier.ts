import { pipeline, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';

/** How far into a document an identifier is looked for, both before and after unpacking. */
export const LOOK_AHEAD_BYTES = 128 * 1024;
/** An unfinished tag is read again as more arrives. This bounds that work, however a body trickles. */
const MAX_EARLY_SCANS = 64;

const NAME = 'farthing-identifier';
const MARKUP_TYPE =
  /(^|,)\s*(text\/html|text\/xml|application\/xml|[\w.-]+\/[\w.+-]+\+xml)\s*(;|,|$)/i;

// What is unpacked is only a document's start, so its sudden end is no error.
const unzip = () => createUnzip({ finishFlush: constants.Z_SYNC_FLUSH });
const UNPACKERS = new Map<string, (() => Transform) | undefined>([
  ['identity', undefined],
  ['gzip', unzip],
  ['x-gzip', unzip],
  ['deflate', unzip],
  ['br', () => createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH })],
]);

/** Elements whose content is no markup, or none that counts. */
const RAW = 'script|style|title|noscript|noframes|template|textarea|iframe|xmp';
/** A quote opens a value only after an equals sign. */
const ATTRIBUTES = `(?:=\\s*(?:"[^"]*"|'[^']*')|=(?!\\s*["'])|[^=>])*`;
const PIECE = [
  '[^<]+|<(?=[^a-z_!?/])',
  '<!--[^]*?-->',
  `<(${RAW})(?![\\w:.-])(?:[^<>]*/>|[^]*?</\\1\\s*>)`,
  '<\\?([^>]*)>',
  '<!(?!--)[^>[]*(?:\\[[^\\]]*\\][^>]*)?>',
  `<(?!(?:${RAW})(?![\\w:.-]))(/?[a-z_][\\w:.-]*)(?![\\w:.-])(${ATTRIBUTES})>`,
].join('|');
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const HEAD_TAG = /^(html|head|\/?(meta|link|base))$/i;
const END_OF_HEAD = /^(\/head|body|frameset)$/i;

export const isMarkup = (contentType: unknown): boolean => MARKUP_TYPE.test(String(contentType));

/** An `Accept-Encoding` less the codings that cannot be unpacked here, in which an identifier could hide. */
export function readableEncodings(accepted: string): string {
  const readable = accepted
    .split(',')
    .filter((each) => UNPACKERS.has(each.replace(/;.*/, '').trim().toLowerCase()));
  return readable.join(',').trim() || 'identity';
}

/**
 * The identifier in the head of an HTML document, or before the root of an XML one. Further on there
 * may be text by readers, who could otherwise name the payee. It stops reading as soon as it can tell,
 * and throws where it cannot unpack the body.
 */
export async function findIdentifier(
  body: AsyncIterable<Buffer>,
  contentEncoding = '',
): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  for await (const chunk of startOf(unpacked(startOf(body), contentEncoding))) {
    if (chunks.push(chunk) > MAX_EARLY_SCANS) continue;
    const found = scan(textOf(chunks));
    if (found) return found.identifier;
  }
  return scan(textOf(chunks))?.identifier;
}

async function* startOf(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let room = LOOK_AHEAD_BYTES;
  for await (const chunk of body) {
    yield chunk.subarray(0, room);
    room -= chunk.length;
    if (room <= 0) return;
  }
}

function unpacked(body: AsyncIterable<Buffer>, contentEncoding: string): AsyncIterable<Buffer> {
  const coding = contentEncoding.trim().toLowerCase() || 'identity';
  if (!UNPACKERS.has(coding)) throw new Error(`A body in ${coding} cannot be unpacked`);
  const unpacker = UNPACKERS.get(coding);
  return unpacker ? pipeline(body, unpacker(), () => undefined) : body;
}

/** All that matters is ASCII, which only UTF-16 spells in another way. */
function textOf(chunks: readonly Buffer[]): string {
  const bytes = Buffer.concat(chunks);
  const start = bytes.toString('hex', 0, 2);
  if (/^(fffe|..00)/.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00..)/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  return bytes.toString('latin1');
}

/**
 * Nothing, where the text ends too early to tell. A tag that does not belong in a head may be a stray
 * one, or the start of a body that no tag opens. So what follows it counts only if the head then ends.
 */
function scan(text: string): { identifier?: string } | undefined {
  const pieces = new RegExp(PIECE, 'iy');
  let [inHead, metStrayTag] = [false, false];
  let found: { identifier?: string } | undefined;
  for (let piece = pieces.exec(text); piece; piece = pieces.exec(text)) {
    const [, , instruction, tag = '', attributes = ''] = piece;
    found ??= identifierIn(instruction, tag, attributes);
    if (found && !metStrayTag) return found;
    if (END_OF_HEAD.test(tag)) return found ?? {};
    inHead ||= tag.toLowerCase() === 'head';
    if (tag === '' || HEAD_TAG.test(tag)) continue;
    if (!inHead) return {};
    metStrayTag = true;
  }
  return undefined;
}

function identifierIn(instruction: string | undefined, tag: string, attributes: string) {
  const [target, value] = instruction?.split(/[\s?]+/) ?? [];
  if (target === NAME) return { identifier: value };
  const values = tag.toLowerCase() === 'meta' ? valuesOf(attributes) : undefined;
  if (values?.get('name')?.toLowerCase() !== NAME) return undefined;
  return { identifier: values.get('content')?.replace(/[\s/]/g, '') };
}

function valuesOf(attributes: string): Map<string, string | undefined> {
  return new Map(
    Array.from(attributes.matchAll(ATTRIBUTE), ([, name = '', double, single, bare]) => [
      name.toLowerCase(),
      double ?? single ?? bare,
    ]),
  );
}
