import { gzipSync } from 'node:zlib';
import { fileWith } from '../../../test/harness/cli.js';
import { readLines } from './text-file.js';

async function linesOf(content) {
  const lines = [];
  for await (const { number, text } of readLines(fileWith(content))) lines[number - 1] = text;
  return lines;
}

// Long enough to cross many chunks, at changing places in a line and in a character.
const LINES = Array.from({ length: 30_000 }, (_, n) => (n % 7 === 3 ? '' : `${n} café 😀`));
const [lf, crlf] = [`${LINES.join('\n')}\n`, `${LINES.join('\r\n')}\r\n`];
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', lf],
  ['no last line feed', lf.slice(0, -1)],
  ['CRLF', crlf],
  ['CR', LINES.join('\r')],
  ['a byte-order mark', `\uFEFF${crlf}`],
  ['UTF-16 LE', utf16(`\uFEFF${crlf}`)],
  ['UTF-16 BE', utf16(`\uFEFF${lf}`).swap16()],
  ['UTF-16 LE with no mark', utf16(lf)],
  ['UTF-16 BE with no mark', utf16(lf).swap16()],
  ['gzip', gzipSync(lf)],
  ['gzip of UTF-16', gzipSync(utf16(`\uFEFF${crlf}`))],
  [
    'two gzip files joined',
    Buffer.concat([gzipSync(`${LINES[0]}\n`), gzipSync(`\uFEFF${LINES.slice(1).join('\n')}`)]),
  ],
])('%s gives the same lines', async (_, content) => {
  expect((await linesOf(content)).join('\n')).toBe(LINES.join('\n'));
});

test('a line that is not UTF-8 is read as Latin-1, and an empty file has no lines', async () => {
  expect(
    await linesOf(Buffer.concat([Buffer.from('café\n', 'latin1'), Buffer.from('café')])),
  ).toEqual(['café', 'café']);
  expect(await linesOf('')).toEqual([]);
});

test.each([
  ['cut short', gzipSync(lf).subarray(0, 5000)],
  ['zip archive', Buffer.from('504b030414000000', 'hex')],
  ['UTF-32', Buffer.from('fffe000031000000', 'hex')],
])('a file that cannot be read says why: %s', async (cause, content) => {
  await expect(linesOf(content)).rejects.toThrow(cause);
});
