import { uploadedText } from '#api/http';
import type { Line } from '#api/text';
import { fail, invalidField } from '#kernel/ledger';
import type { Amount } from '#kernel/money';
import { CENT, centsOf, totalsOf } from './formats.js';
import { RECORD_LENGTH } from './nacha.js';

const PADDING = /^9+$/;
/** Some banks' systems still end a file with the mark that DOS had for it. */
const END_MARK = '\x1a';

const ADDENDA_KINDS = new Map<string, { kind: Addenda['kind']; pattern: RegExp; example: string }>([
  ['99', { kind: 'return', pattern: /^R\d\d$/, example: 'R03' }],
  ['98', { kind: 'change', pattern: /^C\d\d$/, example: 'C01' }],
]);

export interface Addenda {
  readonly line: number;
  readonly kind: 'return' | 'change';
  readonly code: string;
  /** The last seven digits of the original entry's trace number. */
  readonly trace: number;
}

export interface ReturnEntry {
  readonly line: number;
  readonly account: string;
  /** Negative for a debit, and for the return of one. */
  readonly amount: Amount;
  /** The identification number that the original entry had. */
  readonly id: string;
  readonly addenda?: Addenda;
}

/** From a file header to its control. `records` counts the entries and their addenda. */
interface Section {
  readonly entries: ReturnEntry[];
  records: number;
}

const refuse = ({ number }: Line, complaint: string): never =>
  fail(invalidField('body', complaint, `line ${number}: `));

/** Reads one NACHA file, or several in a row. Any fault names its line, and then nothing is given. */
export async function readReturnFile(bytes: Buffer): Promise<ReturnEntry[]> {
  const records = await recordsOf(bytes);
  const last = records.at(-1) ?? fail(invalidField('body', 'must be a NACHA file, and is empty'));
  const sections: Section[] = [];
  let open: Section | undefined;
  let inEntry = false;

  for (const record of records) {
    const type = record.text.charAt(0);
    if (!open) {
      if (sections.length > 0 && PADDING.test(record.text)) continue;
      if (!/^1\d\d/.test(record.text)) refuse(record, 'must have a NACHA file header here');
      sections.push((open = { entries: [], records: 0 }));
    } else if (type === '6') {
      open.entries.push(entryOf(record));
      open.records++;
    } else if (type === '7') {
      if (!inEntry) refuse(record, 'has an addenda record that follows no entry');
      open.entries.push(withAddenda(open.entries.pop() as ReturnEntry, record));
      open.records++;
    } else if (type === '9') {
      checkControl(record, open);
      open = undefined;
    } else if (type !== '5' && type !== '8') {
      refuse(record, 'must have a batch header, an entry, an addenda or a control record here');
    }
    inEntry = type === '6' || type === '7';
  }
  if (open) refuse(last, 'ends with no file control record, so it is cut short');
  return sections.flatMap(({ entries }) => entries);
}

/** Editors drop the spaces at the end of a line, and some banks send no line breaks at all. */
async function recordsOf(bytes: Buffer): Promise<Line[]> {
  const whole = await uploadedText(bytes);
  const lines = whole.normalize().replaceAll(END_MARK, '').trimEnd().split('\n');
  const [first = ''] = lines;
  const texts = lines.length > 1 ? lines : first.match(new RegExp(`.{1,${RECORD_LENGTH}}`, 'gs'));
  const records = (texts ?? [])
    .map((text, index) => ({ number: index + 1, text: text.trimEnd() }))
    .filter(({ text }) => text !== '');
  const long = records.find(({ text }) => text.length > RECORD_LENGTH);
  return long
    ? refuse(long, `has ${long.text.length} characters, and a NACHA record has ${RECORD_LENGTH}`)
    : records;
}

function entryOf(record: Line): ReturnEntry {
  const isDebit = numberIn(record, 2, 3, 'a transaction code') % 10n >= 5n;
  const amount = numberIn(record, 30, 39, 'an amount') * CENT;
  return {
    line: record.number,
    account: columns(record, 13, 29),
    amount: isDebit ? -amount : amount,
    id: columns(record, 40, 54),
  };
}

function withAddenda(entry: ReturnEntry, record: Line): ReturnEntry {
  const known = ADDENDA_KINDS.get(columns(record, 2, 3));
  if (!known) return entry;
  if (entry.addenda) refuse(record, 'has a second return or change for one entry');
  const code = columns(record, 4, 6);
  if (!known.pattern.test(code)) {
    refuse(record, `must have a code such as ${known.example} in columns 4 to 6`);
  }
  const trace = Number(numberIn(record, 7, 21, 'the original trace number') % 10_000_000n);
  return { ...entry, addenda: { line: record.number, kind: known.kind, code, trace } };
}

/** A lost or altered entry would otherwise be a return that nobody hears of. */
function checkControl(record: Line, { entries, records }: Section): void {
  if (PADDING.test(record.text)) refuse(record, 'has padding before its file control record');
  const { debits, credits } = totalsOf(entries.map(({ amount }) => amount));
  const claims = [
    [14, 21, 'entries and addenda', BigInt(records)],
    [32, 43, 'cents of debits', centsOf(debits)],
    [44, 55, 'cents of credits', centsOf(credits)],
  ] as const;
  for (const [from, to, what, actual] of claims) {
    const claimed = numberIn(record, from, to, `its number of ${what}`);
    if (claimed !== actual)
      refuse(record, `says that it has ${claimed} ${what}, and has ${actual}`);
  }
}

/** Columns count from 1 and include both ends, as in NACHA's own tables. */
const columns = ({ text }: Line, from: number, to: number): string =>
  text.slice(from - 1, to).trim();

function numberIn(record: Line, from: number, to: number, what: string): bigint {
  const digits = columns(record, from, to);
  return /^\d+$/.test(digits) && digits.length === to - from + 1
    ? BigInt(digits)
    : refuse(record, `must have ${what} in columns ${from} to ${to}`);
}
