import fc from 'fast-check';

// A failure prints its seed. For more: FARTHING_TEST_SEED=7 FARTHING_TEST_RUNS=1000 npm run test:all -- fuzz
const seed = Number(process.env.FARTHING_TEST_SEED ?? 8402);
const runs = Number(process.env.FARTHING_TEST_RUNS ?? 50);

// The limit only ends a test that hangs, so it grows with the runs.
import.meta.jest.setTimeout(Math.max(240_000, runs * 1000));

/** Checks a property of some arbitraries. `scale` is its share of the runs, since costs differ widely. */
export const holds = (arbitraries, property, { scale = 1, ...options } = {}) =>
  fc.assert(
    fc.asyncProperty(...arbitraries, async (...values) => void (await property(...values))),
    { seed, numRuns: Math.ceil(runs * scale), includeErrorInReport: true, ...options },
  );

/** The value, or else the error, which must have the given name: the parser's own. */
export async function attempt(parse, errorName) {
  try {
    return { value: await parse() };
  } catch (error) {
    if (error.name !== errorName) throw error;
    return { error };
  }
}

const AWKWARD_TEXTS = [
  ...'\0\t\n\r "\'\\/%&=?#:;,.-_+*@|<>[]{}09é😀\uFEFF\u2028\u202Eİ٣',
  ...['\ud800', '\r\n', '..', '%00', '%2e', '%ff', '1e9', '-0', 'NaN', 'null', '$&', '__proto__'],
  ...['constructor', 'toString', '0000-01-01T00:00:00Z', '9999-12-31T23:59:59Z', '9'.repeat(30)],
];
const piece = fc.oneof(
  fc.constantFrom(...AWKWARD_TEXTS),
  fc.string({ maxLength: 3 }),
  fc.string({ unit: 'binary', maxLength: 2 }),
);

export const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join('')),
);

/** Through JSON, so that it is what a parser could be given. */
export const anyJson = fc
  .oneof(
    anyText,
    fc.constantFrom(null, true, 0, -1, 0.5, 2 ** 31, 2 ** 53, 1e308, '', [], [[]], [null], {}),
    fc.constantFrom({ toString: 1 }, { length: 1 }, JSON.parse('{"__proto__":{"a":1}}')),
    fc.jsonValue({ maxDepth: 2 }),
  )
  .map((value) => JSON.parse(JSON.stringify(value)));

const place = fc.noBias(fc.nat());

/** Each cuts, inserts, overwrites or repeats. Long repeats are what makes a pattern backtrack. */
const textEdit = fc
  .tuple(fc.constantFrom('cut', 'insert', 'replace', 'repeat', 'end'), place, fc.nat(8), piece)
  .map(([kind, at, length, added]) => (text) => {
    const start = at % (text.length + 1);
    const [head, tail] = [text.slice(0, start), text.slice(start)];
    if (kind === 'end') return head;
    if (kind === 'cut') return head + tail.slice(length + 1);
    if (kind === 'repeat') return head + tail.slice(0, 1 + (at % 3)).repeat(3 ** length) + tail;
    return head + added + (kind === 'insert' ? tail : tail.slice(added.length));
  });

const edited = (sample, edit) =>
  fc
    .tuple(sample, fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([value, edits]) => edits.reduce((each, apply) => apply(each), value));

const among = (samples) => fc.noBias(fc.constantFrom(...samples));
const mostly = (mutated, arbitrary) =>
  fc.oneof({ arbitrary: mutated, weight: 4 }, { arbitrary, weight: 1 });

/** Mostly one of the samples with a few faults, and otherwise any text. */
export const textLike = (...samples) => mostly(edited(among(samples), textEdit), anyText);

export const bytesLike = (...samples) =>
  mostly(
    edited(among(samples.map((each) => Buffer.from(each).toString('latin1'))), textEdit).map(
      (text) => Buffer.from(text, 'latin1'),
    ),
    fc.uint8Array({ maxLength: 200 }).map((bytes) => Buffer.from(bytes)),
  );

const isNested = (value) => typeof value === 'object' && value !== null;

/** Every place within a value, as its holder and its key. */
const placesIn = (value) =>
  Object.entries(value).flatMap(([key, each]) => [
    [value, key],
    ...(isNested(each) ? placesIn(each) : []),
  ]);

const jsonEdit = fc
  .tuple(fc.constantFrom('drop', 'replace', 'misspell', 'add'), place, anyJson, textEdit, anyText)
  .map(([kind, at, junk, misspell, name]) => (original) => {
    const value = JSON.parse(JSON.stringify(original));
    const places = placesIn(value);
    const [holder, key] = places[at % places.length] ?? [value, name];
    const set = (where, to) =>
      Object.defineProperty(holder, where, { value: to, enumerable: true, configurable: true });
    if (Array.isArray(holder) && kind === 'drop') holder.splice(key, 1);
    else if (Array.isArray(holder) && kind === 'add') holder.push(holder[key] ?? junk);
    else if (kind === 'drop') delete holder[key];
    else if (kind === 'add') set(name, junk);
    else
      set(
        key,
        kind === 'misspell' && typeof holder[key] === 'string' ? misspell(holder[key]) : junk,
      );
    return JSON.parse(JSON.stringify(value));
  });

/** One of the sample objects, with a few members dropped, added or changed at any depth. */
export const objectLike = (...samples) => edited(among(samples), jsonEdit);

export const jsonLike = (...samples) => mostly(objectLike(...samples), anyJson);
