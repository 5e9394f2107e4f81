import { Readable } from 'node:stream';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import {
  findIdentifier,
  isMarkup,
  LOOK_AHEAD_BYTES,
  readableEncodings,
} from './embedded-identifier.js';

const META = '<meta name="farthing-identifier" content="fdi1.a.b">';
const PAGE = `<!DOCTYPE html>\n<html lang="en"><head><title>Caf\u00e9 <3</title>${META}</head><body>`;
const find = (body, coding) => findIdentifier(Readable.from([Buffer.from(body)]), coding);

test.each([
  PAGE,
  META,
  `<head><div id="consent"></div><img src=pixel><o:smart-tag/>${META}</head>`,
  `<head><br><b>Warning</b>: 1 < 2 <meta name=author content=O'Neil>${META}<body>`,
  "<HEAD><META CONTENT='fdi1.a.b' NAME=Farthing-Identifier />",
  `<!-- <body> --><script>if (a<b) write("<p>")</script><link title="a > b">${META}`,
  `<noscript><img src="pixel"></noscript><script src="a.js"/>${META}`,
  '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><?farthing-identifier fdi1.a.b?><article/>',
])('it is found in %s', async (text) => {
  expect(await find(text)).toBe('fdi1.a.b');
});

test.each([
  ['the body', `<head></head><body><p>A reader writes: ${META}`],
  ['a body that no tag opens', `<title>a</title><p>${META}`],
  ['a body that no tag opens, after a head that none ends', `<head><title>a</title><p>${META}`],
  ['a text area', `<head><div><textarea>${META}</textarea></head>`],
  ['a comment', `<!-- ${META} -->`],
  ['a title', `<title>You searched for ${META}</title>`],
  ['a script that never ends', `<script>${META}`],
  ['an XML element', '<feed><?farthing-identifier fdi1.a.b?></feed>'],
  ['what lies beyond the look-ahead', ' '.repeat(LOOK_AHEAD_BYTES) + META],
])('it is not taken from %s', async (_, text) => {
  expect(await find(text)).toBeUndefined();
});

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8 with a mark', Buffer.from(`\ufeff${PAGE}`)],
  ['UTF-16LE', utf16(`\ufeff${PAGE}`)],
  ['UTF-16BE', utf16(`\ufeff${PAGE}`).swap16()],
  ['UTF-16 with no mark', utf16(PAGE)],
  ['gzip', gzipSync(PAGE), 'gzip'],
  ['deflate', deflateSync(PAGE), 'deflate'],
  ['UTF-16 in Brotli', brotliCompressSync(utf16(PAGE)), 'BR'],
])('it is found in %s, even a byte at a time', async (_, bytes, coding = undefined) => {
  const trickle = Readable.from(Array.from(bytes, (byte) => Buffer.of(byte)));
  expect([await find(bytes, coding), await findIdentifier(trickle, coding)]).toEqual([
    'fdi1.a.b',
    'fdi1.a.b',
  ]);
});

test('reading stops at the end of the head, or of the look-ahead', async () => {
  async function* endless(start) {
    yield Buffer.from(start);
    for (;;) yield Buffer.alloc(4096, ' ');
  }
  async function* stalled() {
    yield Buffer.from('<head></head>');
    throw new Error('read too far');
  }
  expect(await findIdentifier(endless('<!--'))).toBeUndefined();
  expect(await findIdentifier(stalled())).toBeUndefined();
  expect(await find(gzipSync(' '.repeat(2e7) + META), 'gzip')).toBeUndefined();
});

test('a body that cannot be unpacked is an error, and no such coding is asked for', async () => {
  await expect(find(PAGE, 'zstd')).rejects.toThrow('zstd cannot be unpacked');
  await expect(find(PAGE, 'gzip')).rejects.toThrow('header');
  expect(['gzip;q=0.5, zstd, br', 'zstd, *'].map(readableEncodings)).toEqual([
    'gzip;q=0.5, br',
    'identity',
  ]);
});

test('HTML and every kind of XML is markup', () => {
  const types = ['text/HTML; charset=utf-16', 'application/atom+xml', 'text/xml', 'text/plain'];
  expect([...types, undefined].map(isMarkup)).toEqual([true, true, true, false, false]);
});
