import { Readable } from 'node:stream';
import { parse as parseCsv } from 'csv-parse/sync';
import fc from 'fast-check';
import { DateTime } from 'luxon';
import { checks, csvCell, csvFile, shapeFault } from '#api/http';
import { AddressRule } from '#api/outbound';
import { formatDecimal, isDecimal, parseDecimal } from '#kernel/money';
import { decodeCursor, encodeCursor } from '#kernel/projections';
import { findIdentifier, normalPath, splitQuery } from '#sdk/paywall';
import { readSettings } from '#server';
import { parseJsonBody } from '../../apps/server/src/http/json-body.js';
import * as bank from '../../libs/clearing/src/payouts/terms/identifiers.js';
import { dueAround, WEEKDAYS } from '../../libs/clearing/src/settlement/schedule.js';
import { ScheduleRequest } from '../../libs/clearing/src/settlement/schedule.shapes.js';
import { targetOf } from '../../libs/commerce/src/gateway/target.js';
import { clientFor } from '../../libs/stores/src/drivers/mongo-client.js';
import { parseUrl } from '../../libs/stores/src/events/eventstoredb/url.js';
import { signed } from '../../libs/verifier/src/arithmetic.js';
import { OPERATOR_BANK, SEPA } from '../api/payouts.js';
import { anyJson, anyText, attempt, bytesLike, holds, jsonLike, textLike } from './fuzzing.js';

describe('amounts', () => {
  test('come back from their text', () =>
    holds([fc.bigInt(-(10n ** 30n), 10n ** 30n)], (amount) => {
      expect(parseDecimal(formatDecimal(amount))).toBe(amount);
    }));

  test('are read alike by the ledger and the auditor, or refused', () =>
    holds([textLike('0', '-0.000001', '9007199254.740993', '1.5')], async (text) => {
      const { value } = await attempt(() => parseDecimal(text), 'RangeError');

      expect(value !== undefined).toBe(isDecimal(text));
      if (value === undefined) expect(() => signed(text)).toThrow('is not an amount');
      else if (text.length <= 30) expect(signed(text)).toBe(value);
    }));
});

test('a cursor comes back, has one spelling, and is otherwise refused', () => {
  const sample = encodeCursor(['2030-01-01', 'chg_1']);
  const inBase64 = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
  const cursors = fc.oneof(textLike(sample), jsonLike([7, 'chg_1']).map(inBase64));
  return holds([fc.oneof(anyText, fc.integer()), anyText, cursors], async (key, id, cursor) => {
    expect(decodeCursor(encodeCursor([key, id]))).toEqual([key, id]);

    const { value, error } = await attempt(() => decodeCursor(cursor), 'ProblemError');
    expect(error ? error.problem.field : encodeCursor(value)).toBe(error ? 'cursor' : cursor);
  });
});

test('a JSON body is what JSON.parse makes of it, or a 400', () =>
  holds([bytesLike('{"a":[1,{"b":"é😀"}],"c":null}', '\uFEFF[[["x"]]]')], async (bytes) => {
    const { value, error } = await attempt(() => parseJsonBody(bytes), 'ProblemError');

    if (error) expect(error.problem.status).toBe(400);
    else if (bytes.length === 0) expect(value).toBeUndefined();
    else
      expect(JSON.stringify(value)).toBe(
        JSON.stringify(JSON.parse(String(bytes).replace(/^\uFEFF/, ''))),
      );
  }));

test('a time that passes its check is one that Date reads and writes', () =>
  holds([textLike('2030-01-31T12:00:00Z', '2016-12-31T23:59:59.999+05:30')], (text) => {
    const fault = checks.time(text);

    if (fault) expect(fault.complaint).toMatch(/RFC 3339/);
    else expect(new Date(text).toISOString()).toMatch(/^\d{4}-/);
  }));

describe('bank identifiers', () => {
  const SAMPLES = { ...SEPA.gazette, ...OPERATOR_BANK, date: '2030-01-31', returnReason: 'R03' };
  const NAMES = Object.keys(SAMPLES).filter((name) => name in bank);

  test('pass only in characters that a bank file can hold', () =>
    holds(
      NAMES.map((name) => fc.oneof(textLike(SAMPLES[name]), anyJson)),
      (...values) => {
        for (const [index, value] of values.entries()) {
          const fault = bank[NAMES[index]](value);
          if (fault) expect(fault.complaint).toMatch(/^(must|has|fails) /);
          else expect(bank.compact(value)).toMatch(/^[A-Z0-9/?:().,'+-]{1,35}$/);
        }
      },
    ));

  test('fail their checksum with any one digit mistyped', () =>
    holds(
      [
        fc.constantFrom('routingNumber', 'iban', 'creditorId'),
        fc.nat(8),
        fc.integer({ min: 1, max: 9 }),
      ],
      (name, fromEnd, by) => {
        const digits = [...SAMPLES[name]];
        const mistyped = digits.with(-1 - fromEnd, (Number(digits.at(-1 - fromEnd)) + by) % 10);
        expect(bank[name](mistyped.join('')).complaint).toMatch(/mistyped/);
      },
    ));
});

test('a schedule is refused, or is due before and after any moment, and not between', () => {
  const sound = fc.record({
    every: fc.constantFrom('day', 'week', 'month'),
    timeZone: fc.constantFrom(...Intl.supportedValuesOf('timeZone')),
    at: fc.constantFrom('00:00', '00:30', '01:30', '02:30', '23:30'),
    weekday: fc.constantFrom(...WEEKDAYS),
    day: fc.integer({ min: 1, max: 31 }),
  });
  const schedules = fc.oneof(
    sound,
    jsonLike({ every: 'day', timeZone: 'Europe/Oslo', at: '17:30' }),
  );
  const moments = fc.integer({ min: Date.UTC(2020, 0), max: Date.UTC(2040, 0) });
  return holds([schedules, fc.noBias(moments)], (request, now) => {
    const fault = shapeFault(ScheduleRequest, request);
    if (fault) return expect(fault.complaint).toMatch(/^(must|is) /);
    const schedule = { at: '00:00', ...request };
    const { last, next } = dueAround(schedule, now);

    expect([last <= now, now < next]).toEqual([true, true]);
    expect([dueAround(schedule, last), dueAround(schedule, next - 1)]).toEqual(
      Array(2).fill({ last, next }),
    );
    // The clocks may skip the hour, but never the minute.
    const { minute } = DateTime.fromMillis(next, { zone: schedule.timeZone });
    expect(minute % 30).toBe(Number(schedule.at.slice(3)) % 30);
  });
});

describe('settings', () => {
  const SAMPLES = {
    FARTHING_OPERATOR_KEY: 'op_secret',
    FARTHING_KEY_RING: `${'ab'.repeat(32)},${'cd'.repeat(32)}`,
    FARTHING_EVENTSTORE_URL: 'esdb://db.example',
    FARTHING_EVENTSTORE_NAMESPACE: 'live',
    FARTHING_MONGODB_URL: 'mongodb://db.example/farthing',
    FARTHING_PUBLIC_URL: 'https://pay.example/base',
    FARTHING_TRUSTED_PROXIES: '10.0.0.0/8, ::1',
    FARTHING_STRANGER_RATE: '100',
    FARTHING_GATEWAY_ALLOW: 'origin.example:8080, 10.1.0.0/16, [fd00::1]:80, 10.0.0.1',
    FARTHING_GATEWAY_TIMEOUT: '20',
    FARTHING_LOG_LEVEL: 'warn',
  };
  const setting = fc
    .constantFrom(...Object.keys(SAMPLES))
    .chain((name) => fc.tuple(fc.constant(name), textLike(SAMPLES[name])));

  // The message of any error would be shown, so a slip of the parser's own is told by its words.
  test('are read, or refused by name with what they must be', () =>
    holds(
      [setting],
      async ([name, text]) => {
        const read = () => readSettings({ ...SAMPLES, [name]: text }, '.');
        const { value, error } = await attempt(read, 'SetupError');

        if (error) expect(error.message).toMatch(new RegExp(`^${name}: (key \\d+ )?must [^\n]*$`));
        else
          expect(value.gatewayTimeoutSeconds * value.strangerRequestsPerSecond).toBeGreaterThan(0);
      },
      { scale: 5 },
    ));

  test('the address rule judges any address', () =>
    holds([textLike('10.1.2.3', '::ffff:10.1.2.3', 'fd00::1', '10.2.0.1')], (address) => {
      const allowed = new AddressRule('10.1.0.0/16').allows(
        new URL('http://origin.example'),
        address,
      );

      expect(typeof allowed).toBe('boolean');
      if (/^10\.2\./.test(address)) expect(allowed).toBe(false);
    }));
});

// These only parse: nothing here connects.
describe('connection URLs', () => {
  const secret = fc.string({ unit: 'grapheme', minLength: 1 });

  test('of EventStoreDB give back any login', () =>
    holds([secret, secret], (user, password) => {
      const login = [user, password].map(encodeURIComponent).join(':');
      expect(parseUrl(`esdb://${login}@a.example,b.example:1?tls=false`)).toEqual({
        addresses: ['a.example:2113', 'b.example:1'],
        discover: true,
        login: `${user}:${password}`,
        options: { tls: 'false' },
      });
    }));

  test.each([
    [
      'EventStoreDB',
      'esdb+discover://me:hunter2@db.example:2113,[::1]?tls=true&connectionName=a',
      parseUrl,
    ],
    [
      'MongoDB',
      'mongodb://me:hunter2@db.example:27017/farthing?w=1&tls=true',
      (url) => clientFor('vault', url, {}),
    ],
  ])('of %s are read, or refused without the password', (_, sample, parse) =>
    holds([textLike(sample)], async (url) => {
      const { value, error } = await attempt(() => parse(url), 'SetupError');

      if (error) expect(error.message).not.toContain('hunter2');
      else expect((value.addresses ?? value.client.options.hosts).length).toBeGreaterThan(0);
    }),
  );
});

describe("a visitor's address", () => {
  test('never leads out of a registered prefix, or overrules its query', () => {
    const content = { url: 'https://origin.example/paid/?key=1', prefix: true };
    const paths = textLike('/a/b.html', '/../x', '/%252e%252e/x', '/a;b/..%2fx');
    return holds(
      [paths, textLike('a=1&KEY=2', 'b=2;key=3')],
      (path, query) => {
        const target = targetOf(content, path, query);
        if (!target) return;

        expect(target.href).toMatch(/^https:\/\/origin\.example\/paid\//);
        expect(target.searchParams.getAll('key')).toEqual(['1']);
      },
      { scale: 5 },
    );
  });

  test('has one normal spelling, and loses its token', () =>
    holds(
      [textLike('/%7Ea/%2f%c3%a9'), textLike('a=1&token=t&farthing-confirm=c&b')],
      (path, query) => {
        const unescaped = (text) =>
          text.replace(/%([0-9a-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

        // A stray percent sign is no path of RFC 3986.
        if (!/%(?![0-9a-f]{2})/i.test(path)) {
          expect(unescaped(normalPath(path))).toBe(unescaped(path));
          expect(normalPath(normalPath(path))).toBe(normalPath(path));
        }
        expect(splitQuery(query).rest).not.toMatch(/(^|&)(token|farthing-confirm)(=|&|$)/);
      },
    ));
});

test("a page's identifier is the same however its body is cut into chunks", () => {
  const pages = bytesLike(
    '<!doctype html><html><head><!-- a --><title>T</title><meta name="farthing-identifier" content="fdi1.a.b"><body>',
    '<?xml version="1.0"?><?farthing-identifier fdi1.a.b?><root/>',
  );
  return holds([pages, fc.nat(120)], async (page, at) => {
    const find = (...chunks) => findIdentifier(Readable.from(chunks));

    expect(await find(page.subarray(0, at), page.subarray(at))).toBe(await find(page));
  });
});

test('any cells come back from a CSV file, and none as a formula', () => {
  const cell = anyText.map((text) => text.toWellFormed());
  return holds([fc.array(fc.record({ a: cell, b: cell }), { maxLength: 4 })], async (rows) => {
    const file = Buffer.concat(await csvFile('f.csv', ['a', 'b'], rows).getStream().toArray());
    const read = parseCsv(file, { from: 2 });

    expect(read).toEqual(rows.map(({ a, b }) => [a, b].map(csvCell)));
    expect(read.flat().filter((each) => /^\s*[=+@-]/.test(each) && !isDecimal(each))).toEqual([]);
  });
});
