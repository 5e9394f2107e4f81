import { isISO8601 } from 'class-validator';
import { isSEPACountry, isValidBIC, validateIBAN, ValidationErrorsIBAN } from 'ibantools';
import type { checks } from '#api/http';

// No complaint quotes the value, since problems end up in the callers' logs.

/** They have joined SEPA, and the library does not list them. */
const NEWER_SEPA_COUNTRIES = ['AL', 'MD', 'ME', 'MK', 'RS'];
const ABA_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1];
const MISTYPED = 'fails its checksum, so it is mistyped';

/** As banks' files have it: people write these in groups, and in either case. */
export const compact = (text: string): string =>
  text.replace(/\s/g, '').replace(/[a-z]/g, (letter) => letter.toUpperCase());

const textCheck =
  (complaintAbout: (text: string) => string | undefined): checks.Check =>
  (value) => {
    const complaint = typeof value === 'string' ? complaintAbout(value) : 'must be text, in quotes';
    return complaint === undefined ? undefined : { complaint };
  };

const matching = (pattern: RegExp, complaint: string): checks.Check =>
  textCheck((text) => (pattern.test(text) ? undefined : complaint));

export const routingNumber = textCheck((text) => {
  if (!/^(?!0{9})\d{9}$/.test(text)) return 'must be an ABA routing number of nine digits';
  const sum = ABA_WEIGHTS.reduce((total, weight, at) => total + weight * Number(text[at]), 0);
  return sum % 10 === 0 ? undefined : MISTYPED;
});

export const accountNumber = matching(
  /^(?=.*[1-9])[A-Za-z0-9-]{1,17}$/,
  'must be an account number of up to 17 digits, letters or hyphens',
);

export const companyId = matching(/^[A-Za-z0-9]{1,10}$/, 'must be up to 10 digits or letters');

export const immediateOrigin = matching(/^[A-Z0-9]{9,10}$/, 'must be 9 or 10 digits or capitals');

export const iban = textCheck((text) => {
  const number = compact(text);
  const country = number.slice(0, 2);
  const { valid, errorCodes } = validateIBAN(number);
  if (!/^[A-Z]{2}\d\d[A-Z0-9]+$/.test(number)) {
    return 'must be an IBAN: a country, two check digits, and the account';
  }
  if (!isSEPACountry(country) && !NEWER_SEPA_COUNTRIES.includes(country)) {
    return 'must be of a country in SEPA';
  }
  if (errorCodes.includes(ValidationErrorsIBAN.WrongBBANLength)) {
    return 'has the wrong length for its country';
  }
  return valid ? undefined : MISTYPED;
});

export const bic = textCheck((text) =>
  isValidBIC(compact(text)) ? undefined : 'must be a BIC of 8 or 11 characters',
);

/** ISO 7064 MOD 97-10, as for an IBAN, but the three characters of the business code do not count. */
export const creditorId = textCheck((text) => {
  const id = compact(text);
  if (!/^[A-Z]{2}\d\d[A-Z0-9]{4,31}$/.test(id)) {
    return 'must be a SEPA creditor identifier, such as DE98ZZZ09999999999';
  }
  const digits = (id.slice(7) + id.slice(0, 4)).replace(/[A-Z]/g, (letter) =>
    String(parseInt(letter, 36)),
  );
  return BigInt(digits) % 97n === 1n ? undefined : MISTYPED;
});

/** It is refused rather than mapped, because the member's bank compares it with the signed mandate. */
export const mandateId = matching(
  /^(?![/ ])(?!.*\/\/)[A-Za-z0-9/?:().,'+ -]{1,35}(?<![/ ])$/,
  "must be up to 35 letters, digits, spaces or / - ? : ( ) . , ' +, with no // and no slash or space at an end",
);

export const date = textCheck((text) =>
  /^(19|2\d)\d\d-\d\d-\d\d$/.test(text) && isISO8601(text, { strict: true })
    ? undefined
    : 'must be a date, such as 2030-01-31',
);

/** A code and never free text, in which somebody would put an account number into the log. */
export const returnReason = matching(
  /^[A-Z][A-Z0-9]{2,3}$/,
  "must be the bank's reason code, such as R03 or AC04",
);
