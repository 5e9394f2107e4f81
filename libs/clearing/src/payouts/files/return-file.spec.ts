import { gzipSync } from 'node:zlib';
import { returnFile } from '../../../../../test/api/return-file.js';
import { readReturnFile } from './return-file.js';

const FILE = returnFile(
  [
    '62232227162712-34            00000012347-1            The Gazette             0021000020000041',
    'R03',
  ],
  [
    '63732227162756               00000020007-2            North                   0021000020000042',
    'R01',
  ],
);
const LINES = FILE.trimEnd().split('\n');

const read = (content) => readReturnFile(Buffer.from(content));
const factsOf = (entries) =>
  entries.map(({ account, amount, id, addenda }) => [
    account,
    amount,
    id,
    addenda.code,
    addenda.trace,
  ]);
const FACTS = [
  ['12-34', 12_340_000n, '7-1', 'R03', 41],
  ['56', -20_000_000n, '7-2', 'R01', 42],
];

test.each([
  ['as it is', FILE],
  ['with CRLF and an end mark', `${FILE.replaceAll('\n', '\r\n')}\x1a`],
  ['with no line breaks', FILE.replaceAll('\n', '')],
  ['with no line breaks but a last one', `${FILE.replaceAll('\n', '')}\r\n`],
  ['with its trailing spaces dropped', FILE.replace(/ +$/gm, '')],
  ['with blank lines, and no padding', `\n${LINES.slice(0, 8).join('\n\n')}`],
  ['in UTF-16', Buffer.from(`\uFEFF${FILE}`, 'utf16le')],
  ['with a name in Latin-1', Buffer.from(FILE.replace('North', 'Nörth'), 'latin1')],
  ['with a name in UTF-8 that fills its bytes', FILE.replace('North', 'Nört')],
  ['with its accents as separate characters', FILE.replace('North', 'No\u0308rth')],
  ['gzipped', gzipSync(FILE)],
])('a file is read %s', async (_, content) => {
  expect(factsOf(await read(content))).toEqual(FACTS);
});

test('files in a row are all read, and a day with no returns is no fault', async () => {
  expect(factsOf(await read(FILE + returnFile() + FILE))).toEqual([...FACTS, ...FACTS]);
});

const without = (...numbers) => LINES.filter((_, at) => !numbers.includes(at + 1)).join('\n');

test.each([
  ['', 'body must be a NACHA file, and is empty'],
  ['id,reason\n7-1,R03', 'line 1: body must have a NACHA file header here'],
  ['PK\x03\x04', 'body is a zip archive'],
  [LINES.slice(0, 4).join('\n'), 'line 4: body ends with no file control record'],
  [without(8), 'line 8: body has padding before its file control record'],
  [without(3), 'line 3: body has an addenda record that follows no entry'],
  [without(5), 'line 5: body has a second return or change for one entry'],
  [without(5, 6), 'line 6: body says that it has 4 entries and addenda, and has 2'],
  [
    FILE.replace('0000001234', '0000001235'),
    'says that it has 1234 cents of credits, and has 1235',
  ],
  [
    FILE.replace('0000001234', '     12.34'),
    'line 3: body must have an amount in columns 30 to 39',
  ],
  [FILE.replace('R03', 'X03'), 'line 4: body must have a code such as R03 in columns 4 to 6'],
  [FILE.replace('North', 'Northern'), 'line 5: body has 97 characters'],
  [FILE.replace('\n8200', '\n4200'), 'line 7: body must have a batch header, an entry'],
  [`${FILE}Regards, your bank`, 'line 11: body must have a NACHA file header here'],
])('a faulty file is refused whole: %#', async (content, detail) => {
  await expect(read(content)).rejects.toThrow(detail);
});
