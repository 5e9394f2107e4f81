import type { Amount } from '#kernel/money';
import type { SepaAccount, SepaCreditor, SepaDebtor } from '../terms/bank-details.js';
import { centsOf } from './formats.js';
import { type Element, element, xmlDocument } from './xml.js';

// A run's file is made anew for each request, so no change here may alter a byte of an old one.

const MAX_NAME_LENGTH = 70;

/** The nearest that SEPA's characters have. Any other sign becomes a space. */
const SUBSTITUTES: Readonly<Record<string, string>> = {
  '&': '+',
  '"': "'",
  '`': "'",
  '[': '(',
  ']': ')',
  '{': '(',
  '}': ')',
  '\\': '/',
  '|': '/',
  _: '-',
  '~': '-',
  ';': ',',
  '!': '.',
  '@': '(at)',
};

export interface SepaEntry {
  readonly id: string;
  readonly name: string;
  readonly account: SepaDebtor;
  /** Its sign is not written: the kind of file gives the direction. */
  readonly amount: Amount;
}

export interface SepaFile {
  /** The bank refuses a second file with the same id, which stops one being sent twice. */
  readonly messageId: string;
  readonly settlement: number;
  readonly createdAt: string;
  readonly date: string;
  readonly name: string;
  readonly originator: SepaCreditor;
  readonly entries: readonly SepaEntry[];
}

/** pain.001.001.09: the operator pays members. */
export function creditTransferFile(file: SepaFile): string {
  return document('pain.001.001.09', 'CstmrCdtTrfInitn', file, 'TRF', [
    element('PmtTpInf/SvcLvl/Cd', 'SEPA'),
    element('ReqdExctnDt/Dt', file.date),
    ...party('Dbtr', file.name, file.originator),
    agent('Dbtr', file.originator),
    element('ChrgBr', 'SLEV'),
    ...file.entries.map((entry) =>
      element('CdtTrfTxInf', [
        element('PmtId/EndToEndId', entry.id),
        element('Amt/InstdAmt', euros(entry.amount), { Ccy: 'EUR' }),
        agent('Cdtr', entry.account),
        ...party('Cdtr', entry.name, entry.account),
        remittance(file, entry),
      ]),
    ),
  ]);
}

/** pain.008.001.08: the operator collects from members. */
export function directDebitFile(file: SepaFile): string {
  const { originator } = file;
  return document('pain.008.001.08', 'CstmrDrctDbtInitn', file, 'DD', [
    element('PmtTpInf', [
      element('SvcLvl/Cd', 'SEPA'),
      element('LclInstrm/Cd', originator.debitScheme),
      // The schemes take this for a mandate's first collection too.
      element('SeqTp', 'RCUR'),
    ]),
    element('ReqdColltnDt', file.date),
    ...party('Cdtr', file.name, originator),
    agent('Cdtr', originator),
    element('ChrgBr', 'SLEV'),
    element('CdtrSchmeId/Id/PrvtId/Othr', [
      element('Id', originator.creditorId),
      element('SchmeNm/Prtry', 'SEPA'),
    ]),
    ...file.entries.map((entry) =>
      element('DrctDbtTxInf', [
        element('PmtId/EndToEndId', entry.id),
        element('InstdAmt', euros(entry.amount), { Ccy: 'EUR' }),
        element('DrctDbtTx/MndtRltdInf', [
          element('MndtId', entry.account.mandateId),
          element('DtOfSgntr', entry.account.mandateDate),
        ]),
        agent('Dbtr', entry.account),
        ...party('Dbtr', entry.name, entry.account),
        remittance(file, entry),
      ]),
    ),
  ]);
}

/** An ASCII name in the characters that every SEPA bank must take. */
export function sepaName(ascii: string): string {
  return ascii
    .replace(/[^A-Za-z0-9/?:().,'+ -]/g, (sign) => SUBSTITUTES[sign] ?? ' ')
    .replace(/ +/g, ' ')
    .trim()
    .slice(0, MAX_NAME_LENGTH)
    .trimEnd();
}

function document(
  schema: string,
  message: string,
  { messageId, createdAt, name, entries }: SepaFile,
  method: string,
  instruction: readonly Element[],
): string {
  const controls = [
    element('NbOfTxs', String(entries.length)),
    element('CtrlSum', euros(entries.reduce((sum, { amount }) => sum + amount, 0n))),
  ];
  const body = element(message, [
    element('GrpHdr', [
      element('MsgId', messageId),
      element('CreDtTm', `${createdAt.slice(0, 19)}Z`),
      ...controls,
      element('InitgPty/Nm', sepaName(name)),
    ]),
    element('PmtInf', [
      element('PmtInfId', messageId),
      element('PmtMtd', method),
      ...controls,
      ...instruction,
    ]),
  ]);
  const xmlns = `urn:iso:std:iso:20022:tech:xsd:${schema}`;
  return xmlDocument(element('Document', [body], { xmlns }));
}

type Role = 'Dbtr' | 'Cdtr';

const party = (role: Role, name: string, { iban }: SepaAccount): Element[] => [
  element(`${role}/Nm`, sepaName(name)),
  element(`${role}Acct/Id/IBAN`, iban),
];

const agent = (role: Role, { bic }: SepaAccount): Element =>
  element(`${role}Agt/FinInstnId/BICFI`, bic);

const remittance = ({ settlement }: SepaFile, { id }: SepaEntry): Element =>
  element('RmtInf/Ustrd', `Settlement ${settlement}, payment ${id}`);

function euros(amount: Amount): string {
  const cents = String(centsOf(amount)).padStart(3, '0');
  return `${cents.slice(0, -2)}.${cents.slice(-2)}`;
}
