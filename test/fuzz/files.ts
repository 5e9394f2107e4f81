import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parse as parseYaml, stringify as toYaml } from 'yaml';
import { linesOf, parseLogLine } from '#api/text';
import { grantFault } from '#commerce/licensing';
import { isProblem } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { readTariff } from '../../apps/cli/src/simulate/tariff-file.js';
import { tariffFault } from '../../apps/cli/src/simulate/tariff.js';
import { readYamlFile } from '../../apps/cli/src/yaml-file.js';
import { readReturnFile } from '../../libs/clearing/src/payouts/files/return-file.js';
import { accessIn } from '../../libs/commerce/src/late-reports/access.js';
import { readUpload } from '../../libs/commerce/src/late-reports/upload.js';
import { readBatchFile } from '../../libs/payments/src/cards/batch-file.js';
import { logLine as spoolLine } from '../../libs/sdk/src/client/log-line.js';
import { logLine } from '../api/reports.js';
import { returnFile } from '../api/return-file.js';
import { fileWith, fromRoot } from '../harness/cli.js';
import { anyText, attempt, bytesLike, holds, jsonLike, textLike } from './fuzzing.js';

async function textsOf(...chunks) {
  const texts = [];
  for await (const { text } of linesOf(Readable.from(chunks))) texts.push(text);
  return texts;
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => utf16(`\uFEFF${text}`),
  (text) => utf16(`\uFEFF${text}`).swap16(),
  (text) => utf16(text),
  (text) => gzipSync(text),
];
const inEachEncoding = (text) => ENCODINGS.map((encode) => encode(text));

describe('text', () => {
  test('comes back from each encoding and line ending, wherever a chunk ends', () => {
    const line = anyText.map((text) => `at ${text.toWellFormed().replace(/[\r\n]/g, '')}`);
    const saving = [fc.constantFrom(...ENCODINGS), fc.constantFrom('\n', '\r\n', '\r')];
    return holds(
      [fc.array(line, { minLength: 1 }), ...saving, fc.nat(60)],
      async (lines, encode, ending, at) => {
        const bytes = encode(lines.join(ending));
        expect(await textsOf(bytes.subarray(0, at), bytes.subarray(at))).toEqual(lines);
      },
    );
  });

  test('is made of any bytes, or they are called unreadable', () =>
    holds([bytesLike(...inEachEncoding('één\r\ntwo\n'), 'PK\x03\x04')], async (bytes) => {
      const { value = [] } = await attempt(() => textsOf(bytes), 'UnreadableText');
      expect(value.filter((line) => /[\r\n]/.test(line) || !line.isWellFormed())).toEqual([]);
    }));
});

describe('log lines', () => {
  const LINE = logLine(Date.UTC(2030, 0), { id: 'a', token: 'tok', price: '0.1', maxCount: '2' });

  test("come back from the spool's writer", () => {
    const value = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text !== '-');
    const second = fc.integer({ min: 0, max: 2 ** 32 }).map((each) => each * 1000);
    return holds(
      [fc.oneof(fc.ipV4(), fc.ipV6()), second, value, value],
      (address, time, id, resource) => {
        const fields = { id, resource, token: 'the-token', price: '0.1' };
        expect(accessIn(spoolLine(address, time, fields))).toMatchObject({
          ...fields,
          address,
          time,
        });
      },
    );
  });

  test('give a real time and status, or nothing', () =>
    holds(
      [textLike(LINE, `site.example:80 ${LINE}`)],
      (line) => {
        const request = parseLogLine(line);
        if (!request) return expect(accessIn(line).code).toBe('malformed_line');

        expect(new Date(request.time).getTime()).toBe(request.time);
        expect(line).toContain(String(request.status).padStart(3, '0'));
        const access = accessIn(line);
        if (!isProblem(access)) expect(line).toContain(access.price ?? 'valueClass');
      },
      { scale: 5 },
    ));

  test('of a report are each an access or a fault, unless the whole is refused', () =>
    holds([bytesLike(...inEachEncoding(`${LINE}\n\n${LINE}\n`))], async (bytes) => {
      const { value, error } = await attempt(
        () => readUpload(Readable.from([bytes])),
        'ProblemError',
      );
      if (error) return expect(error.problem.field).toBe('body');

      const lines = (await textsOf(bytes)).filter((text) => text.trim() !== '');
      expect(value.accesses.length + value.faults.length).toBe(lines.length);
    }));
});

describe('a NACHA return file', () => {
  const entry = (cents, isDebit) =>
    `62${isDebit ? 7 : 2}011000015${'7001234567'.padEnd(17)}${String(cents).padStart(10, '0')}${'P1'.padEnd(39)}0021000020000042`;

  test('gives back its entries', () => {
    const returns = fc.array(
      fc.tuple(fc.integer({ min: 1, max: 1e9 }), fc.boolean(), fc.constantFrom('R01', 'R29')),
    );
    return holds([returns, fc.constantFrom('\n', '\r\n', '')], async (sent, ending) => {
      const file = returnFile(
        ...sent.map(([cents, isDebit, code]) => [entry(cents, isDebit), code]),
      );

      expect(await readReturnFile(Buffer.from(file.replaceAll('\n', ending)))).toMatchObject(
        sent.map(([cents, isDebit, code]) => ({
          account: '7001234567',
          amount: BigInt(isDebit ? -cents : cents) * 10_000n,
          addenda: { code, trace: 42 },
        })),
      );
    });
  });

  test('that is damaged is refused, or still has its amounts', () => {
    const file = returnFile([entry(1234, false), 'R03'], [entry(99, true), 'R01']);
    return holds(
      [bytesLike(file, file.replaceAll('\n', ''))],
      async (bytes) => {
        const { value, error } = await attempt(() => readReturnFile(bytes), 'ProblemError');

        if (error) expect(error.problem).toMatchObject({ status: 400, field: 'body' });
        else expect(value.map(({ amount }) => amount)).toEqual([12_340_000n, -990_000n]);
      },
      { scale: 3 },
    );
  });
});

describe('a CSV file of cards', () => {
  test('gives back its values', () => {
    const values = fc.array(fc.bigInt(0n, 10n ** 17n).map(formatDecimal), { minLength: 1 });
    return holds(
      [values, fc.constantFrom(...',;\t|'), fc.constantFrom(...ENCODINGS)],
      async (sent, delimiter, encode) => {
        const rows = [['Value', 'currency'], ...sent.map((value) => [`"${value}"`, 'USD'])];
        const cards = await readBatchFile(
          encode(rows.map((row) => row.join(delimiter)).join('\r\n')),
        );

        expect(cards.map(({ terms }) => terms.value)).toEqual(sent);
      },
    );
  });

  test('that is damaged gives sound cards, or a 400 with a real line', () => {
    const files = bytesLike(
      'value,currency,expiresAt\n1.50,USD,\n"2",EUR,2031-01-01T00:00:00Z\n',
      'sep=;\nvalue;currency\n5;USD',
    );
    return holds(
      [files],
      async (bytes) => {
        const { value, error } = await attempt(() => readBatchFile(bytes), 'ProblemError');

        if (error) expect(error.problem.detail).toMatch(/^(line \d+: |body )/);
        else for (const { terms } of value) expect(terms.value).toMatch(/^\d+(\.\d{1,6})?$/);
      },
      { scale: 3 },
    );
  });
});

describe('YAML and JSON files', () => {
  const tariff = readFileSync(fromRoot('examples/tariff.yaml'), 'utf8');
  const grant = toYaml({
    resources: [{ id: 'cad', currency: 'USD', charge: { min: '1', max: '2' }, uses: [] }],
    charges: [{ resource: 'cad', min: '3' }],
    licenses: [{ grantor: 'cad', grantee: 'group:north:lab', seats: 1, days: 30 }],
    refills: [{ account: 'acc_1', amount: '25' }],
  });
  const readGrant = (path) =>
    readYamlFile(path, {
      name: 'the grant',
      check: grantFault,
      isCount: (key) => /seats|days/.test(key),
    });
  const YAML_FEATURES = 'a: &a [*a]\nk: !!binary aGk=\n<<: {b: !!set {c}}\n---\nd: 0x1f';

  test.each([
    ['tariff', tariff, readTariff, tariffFault],
    ['grant', grant, readGrant, grantFault],
  ])('a %s is sound, or refused with its line', (_, sample, read, faultOf) => {
    const changed = jsonLike(parseYaml(sample));
    const texts = fc.oneof(
      textLike(sample, sample, YAML_FEATURES),
      changed.map(toYaml),
      changed.map(JSON.stringify),
    );
    return holds(
      [texts],
      async (text) => {
        const { value, error } = await attempt(() => read(fileWith(text)), 'SetupError');

        if (error) expect(error.message).toMatch(/file(, line [1-9]\d*: | is | has )/);
        else expect(faultOf(value)).toBeUndefined();
      },
      { examples: [[sample]] },
    );
  });
});
