import anyAscii from 'any-ascii';
import { fail, type Instant, invalidField, timeOf } from '#kernel/ledger';
import { compact } from './identifiers.js';
import type { MemberBankRequest, OperatorBankRequest } from './terms.shapes.js';

/** The date is a day on in the zones furthest east. */
const FURTHEST_ZONE_MS = 14 * 60 * 60 * 1000;

const SCHEMES = ['ach', 'sepa'] as const;
export type Scheme = (typeof SCHEMES)[number];

export interface AchAccount {
  readonly routingNumber: string;
  readonly accountNumber: string;
  readonly accountType: 'checking' | 'savings';
}

export interface AchOriginator extends AchAccount {
  readonly companyId: string;
  readonly immediateOrigin?: string;
  readonly bankName?: string;
  readonly balanced: boolean;
}

export interface SepaAccount {
  readonly iban: string;
  readonly bic: string;
}

export interface SepaDebtor extends SepaAccount {
  readonly mandateId: string;
  readonly mandateDate: string;
}

export interface SepaCreditor extends SepaAccount {
  readonly creditorId: string;
  readonly debitScheme: 'CORE' | 'B2B';
}

/** One version of somebody's details, as the vault has it. It never changes. */
export interface BankDetails<Ach = AchAccount, Sepa = SepaAccount> {
  readonly name: string;
  /** Transliterated on entry, so that no later release of the tables can change a file. */
  readonly asciiName: string;
  readonly ach?: Ach;
  readonly sepa?: Sepa;
}

export type MemberBank = BankDetails<AchAccount, SepaDebtor>;
export type OperatorBank = BankDetails<AchOriginator, SepaCreditor>;

export function memberBankOf(
  request: MemberBankRequest,
  member: { readonly id: string; readonly name: string },
  now: Instant,
): MemberBank {
  const ach = group(request, ['routingNumber', 'accountNumber'], ['accountType']);
  const sepa = group(request, ['iban', 'bic', 'mandateId', 'mandateDate'], []);
  if (sepa && sepa.mandateDate > timeOf(now + FURTHEST_ZONE_MS)) {
    fail(invalidField('mandateDate', 'must not be in the future'));
  }
  return withSomeAccount({
    ...named(request.name ?? (inAscii(member.name) ? member.name : member.id), 'name'),
    ach: ach && { ...ach, accountType: request.accountType ?? 'checking' },
    sepa: sepa && { ...sepa, iban: compact(sepa.iban), bic: compact(sepa.bic) },
  });
}

export function operatorBankOf(request: OperatorBankRequest): OperatorBank {
  const { accountType = 'checking', immediateOrigin, bankName, balanced = false } = request;
  const ach = group(
    request,
    ['routingNumber', 'accountNumber', 'companyId'],
    ['accountType', 'immediateOrigin', 'bankName', 'balanced'],
  );
  const sepa = group(request, ['iban', 'bic', 'creditorId'], ['debitScheme']);
  return withSomeAccount({
    ...named(request.name, 'name'),
    ach: ach && {
      ...ach,
      accountType,
      immediateOrigin,
      bankName: bankName && named(bankName, 'bankName').asciiName,
      balanced,
    },
    sepa: sepa && {
      iban: compact(sepa.iban),
      bic: compact(sepa.bic),
      creditorId: compact(sepa.creditorId),
      debitScheme: request.debitScheme ?? 'CORE',
    },
  });
}

export const schemesOf = (details: BankDetails): Scheme[] =>
  SCHEMES.filter((scheme) => details[scheme]);

/** The fields of one account, which come all together or not at all. */
function group<Request, Field extends keyof Request & string>(
  request: Request,
  required: readonly Field[],
  optional: readonly (keyof Request & string)[],
): Record<Field, string> | undefined {
  const given = [...required, ...optional].find((field) => request[field] !== undefined);
  if (given === undefined) return undefined;
  const entries = required.map((field) => [
    field,
    request[field] ?? fail(invalidField(field, `is required with ${given}`)),
  ]);
  return Object.fromEntries(entries) as Record<Field, string>;
}

function withSomeAccount<Details extends BankDetails>(details: Details): Details {
  return schemesOf(details).length > 0
    ? details
    : fail(invalidField('routingNumber', 'or iban is required'));
}

function named(name: string, field: string): Pick<BankDetails, 'name' | 'asciiName'> {
  const asciiName = inAscii(name) ?? fail(invalidField(field, 'must have a letter or a digit'));
  return { name, asciiName };
}

/** One line of printable ASCII, or nothing if no letter or digit would be left. */
function inAscii(text: string): string | undefined {
  const ascii = anyAscii(text.normalize())
    .replace(/[^!-~]+/g, ' ')
    .trim();
  return /[A-Za-z0-9]/.test(ascii) ? ascii : undefined;
}
