import { gzipSync } from 'node:zlib';
import { readBatchFile } from './batch-file.js';

const CLEAN = 'value,currency,expiresAt\n5.00,USD,2031-01-31T00:00:00Z\n10,EUR,\n';
const termsOf = async (content) =>
  (await readBatchFile(Buffer.from(content))).map(({ terms }) => terms);

test.each([
  ['as it is', CLEAN],
  ['with a byte-order mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
  ['as UTF-16 with tabs', Buffer.from(`\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['gzipped', gzipSync(CLEAN)],
  ["with semicolons and Excel's note of them", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
  ['with quotes and spaces', CLEAN.replace(/[^,\n]+/g, ' " $& " ')],
  ['with empty rows and columns', `\n${CLEAN.replaceAll('\n', ',,\n,,,,\n')}`],
  [
    'with other spellings of the names',
    CLEAN.replace('value,currency,expiresAt', 'Value,CURRENCY,Expires at'),
  ],
])('a file %s gives the same cards', async (_, content) => {
  expect(await termsOf(content)).toEqual([
    { value: '5.00', currency: 'USD', expiresAt: '2031-01-31T00:00:00Z' },
    { value: '10', currency: 'EUR' },
  ]);
});

test.each([
  ['', 'body must have a header and 1 to 10000 rows'],
  [`value,currency\n${'1,USD\n'.repeat(10_001)}`, '1 to 10000 rows'],
  [`Spring cards\n${CLEAN}`, 'line 1: body must start with a header'],
  ['value,value\n1,2', 'line 1: value is in the header twice'],
  ['value\n\n1', 'line 3: currency is required'],
  ['currency,value,expiresAt\nUSD,2', 'line 2: expiresAt has no cell'],
  ['value;currency\n5,50;EUR', 'line 2: value must be a decimal with a point'],
  ['value;currency\n1.000;EUR', 'line 2: value is 1.000, which may mean thousands'],
  ['currency,value\nEUR,5,50', 'line 2: body has a value in column 3'],
  ['value,currency,expiresAt\n1,USD,01/02/2031', 'line 2: expiresAt must be an RFC 3339 time'],
  ['value,currency\n"1,USD', 'line 2: body has a quotation mark out of place'],
  [Buffer.from('504b030414000000', 'hex'), 'body is a zip archive or a spreadsheet'],
  [gzipSync(Buffer.alloc(5_000_000, 'x')), 'body has more than'],
])('a wrong file is refused with its cause: %#', async (content, message) => {
  await expect(termsOf(content)).rejects.toThrow(message);
});
