import type { Amount } from '#kernel/money';
import type { AchAccount, AchOriginator } from '../terms/bank-details.js';
import {
  centsOf,
  FILE_ID_MODIFIERS,
  LAST_PAYMENT_TRACE,
  magnitudeOf,
  NACHA,
  totalsOf,
} from './formats.js';

// A run's file is made anew for each request, so no change here may alter a byte of an old one.

export const RECORD_LENGTH = 94;
const RECORDS_IN_A_BLOCK = 10;
const BATCH_NUMBER = '0000001';
const TRANSACTION_CODES = {
  checking: { credit: '22', debit: '27' },
  savings: { credit: '32', debit: '37' },
};

export interface NachaEntry {
  readonly id: string;
  readonly name: string;
  readonly account: AchAccount;
  /** To the account, or from it where negative. */
  readonly amount: Amount;
  readonly trace: number;
}

export interface NachaFile {
  readonly run: number;
  readonly createdAt: string;
  readonly ofDay: number;
  readonly date: string;
  readonly name: string;
  readonly originator: AchOriginator;
  readonly entries: readonly NachaEntry[];
}

/** One CCD batch, with a line feed after each record. */
export function nachaFile(file: NachaFile): string {
  const { originator } = file;
  const bank = originator.routingNumber.slice(0, 8);
  // Trace numbers must ascend, also in the file in which they start again from 1.
  const entries = [...file.entries, ...(originator.balanced ? offsetsOf(file) : [])].sort(
    (a, b) => a.trace - b.trace,
  );
  const { credits, debits } = totalsOf(entries.map(({ amount }) => amount));
  const serviceClass = debits === 0n ? '220' : credits === 0n ? '225' : '200';
  const controls = [
    digits(entryHash(entries), 10),
    digits(centsOf(debits), 12),
    digits(centsOf(credits), 12),
  ];
  // Two headers and two controls go around the entries.
  const blocks = Math.ceil((entries.length + 4) / RECORDS_IN_A_BLOCK);

  const records = [
    fileHeader(file),
    batchHeader(file, serviceClass, bank),
    ...entries.map((entry) => entryDetail(entry, bank)),
    record(
      '8',
      serviceClass,
      digits(entries.length, 6),
      ...controls,
      text(originator.companyId, 10),
      blank(25), // message authentication code, and reserved
      bank,
      BATCH_NUMBER,
    ),
    record(
      '9',
      digits(1, 6), // batches
      digits(blocks, 6),
      digits(entries.length, 8),
      ...controls,
      blank(39),
    ),
  ];
  while (records.length < blocks * RECORDS_IN_A_BLOCK) records.push('9'.repeat(RECORD_LENGTH));
  return `${records.join('\n')}\n`;
}

function fileHeader({ run, createdAt, ofDay, name, originator }: NachaFile): string {
  const { routingNumber, immediateOrigin = routingNumber, bankName = '' } = originator;
  return record(
    '1',
    '01', // priority
    routingNumber.padStart(10),
    immediateOrigin.padStart(10),
    shortDate(createdAt),
    createdAt.slice(11, 16).replace(':', ''),
    FILE_ID_MODIFIERS.charAt(ofDay),
    digits(RECORD_LENGTH, 3),
    digits(RECORDS_IN_A_BLOCK, 2),
    '1', // format
    text(bankName, 23),
    text(name, 23),
    text(String(run), 8), // reference
  );
}

function batchHeader(file: NachaFile, serviceClass: string, bank: string): string {
  return record(
    '5',
    serviceClass,
    text(file.name, 16),
    blank(20), // discretionary data
    text(file.originator.companyId, 10),
    'CCD',
    'SETTLEMENT', // what the member's bank statement shows
    blank(6), // descriptive date
    shortDate(file.date),
    blank(3), // the settlement date, which the clearing house fills in
    '1', // originator status
    bank,
    BATCH_NUMBER,
  );
}

function entryDetail({ id, name, account, amount, trace }: NachaEntry, bank: string): string {
  return record(
    '6',
    TRANSACTION_CODES[account.accountType][amount < 0n ? 'debit' : 'credit'],
    account.routingNumber,
    text(account.accountNumber, 17),
    digits(centsOf(amount), 10),
    text(id, 15),
    text(name, 22),
    blank(2), // discretionary data
    '0', // no addenda
    bank,
    digits(trace, 7),
  );
}

/** What balances the file, on the operator's own account. It takes several entries if it is large. */
function offsetsOf({ entries, name, originator }: NachaFile): NachaEntry[] {
  const offsets: NachaEntry[] = [];
  let rest = entries.reduce((sum, { amount }) => sum - amount, 0n);
  while (rest !== 0n) {
    const most = rest < 0n ? -NACHA.maxAmount : NACHA.maxAmount;
    const amount = magnitudeOf(rest) > NACHA.maxAmount ? most : rest;
    const trace = LAST_PAYMENT_TRACE + 1 + offsets.length;
    offsets.push({ id: 'OFFSET', name, account: originator, amount, trace });
    rest -= amount;
  }
  return offsets;
}

/** The last ten digits of the sum of the routing numbers, without their check digits. */
function entryHash(entries: readonly NachaEntry[]): bigint {
  const banks = entries.map(({ account }) => BigInt(account.routingNumber.slice(0, 8)));
  return banks.reduce((sum, bank) => sum + bank, 0n) % 10n ** 10n;
}

/** Text is cut to its field and a number never is, so one that does not fit ends here. */
function record(...fields: string[]): string {
  const line = fields.join('');
  if (line.length !== RECORD_LENGTH || /[^ -~]/.test(line)) {
    throw new RangeError(`A NACHA record of type ${line.charAt(0)} does not fit its layout`);
  }
  return line;
}

const text = (value: string, width: number): string => value.slice(0, width).padEnd(width);
const digits = (value: number | bigint, width: number): string =>
  String(value).padStart(width, '0');
const blank = (width: number): string => ' '.repeat(width);
const shortDate = (date: string): string => date.slice(2, 10).replaceAll('-', '');
