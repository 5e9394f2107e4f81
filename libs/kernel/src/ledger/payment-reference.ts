import { Identity } from './identity.js';

/** Runs of digits, which people group with spaces and signs. */
const DIGIT_GROUPS = /\d+(?:[\s./_\p{Pd}]{1,3}\d+)*/gu;
/** The card brands' own prefixes and lengths, since one in ten numbers of any kind has a right check digit. */
const CARD_NUMBER =
  /^(4(\d{12}|\d{15}|\d{18})|(5[0-8]|2[2-7])\d{14}|3[47]\d{13}|3[0689]\d{12}|(35|6\d)\d{14,17})$/;
const MAX_CARD_DIGITS = 19;

/** A payment's reference in the two forms that the log may have it in. */
export interface PaymentReference {
  /** As it is recorded: with no card number. */
  readonly recorded: string;
  /** As it was sent, which is how earlier releases recorded it. */
  readonly sent: string;
}

/** For a reference that Farthing made, or one that is in the log already. */
export const asRecorded = (text: string): PaymentReference => ({ recorded: text, sent: text });

/**
 * The log is for ever, so a card number in a reference keeps only its last four digits. A keyed hash
 * of the whole is added, so that two payments by cards that end alike stay two.
 */
export function paymentReference(sent: string, identity: Identity): PaymentReference {
  const masked = sent.replace(DIGIT_GROUPS, maskCardNumbers);
  const recorded = masked === sent ? sent : `${masked} ${identity.derive('ref', sent)}`;
  return { recorded, sent };
}

/** A number may stand among other groups, such as a date before it or an expiry after it. */
function maskCardNumbers(run: string): string {
  const groups = [...run.matchAll(/\d+/g)];
  for (const [first, { index: from }] of groups.entries()) {
    let digits = '';
    for (const { 0: group, index } of groups.slice(first)) {
      if ((digits += group).length > MAX_CARD_DIGITS) break;
      if (!CARD_NUMBER.test(digits) || !hasCheckDigit(digits)) continue;
      const rest = maskCardNumbers(run.slice(index + group.length));
      return `${run.slice(0, from)}****${digits.slice(-4)}${rest}`;
    }
  }
  return run;
}

/** Luhn's test. */
function hasCheckDigit(digits: string): boolean {
  const terms = Array.from(digits, (digit, place) =>
    (digits.length - place) % 2 === 0 ? 2 * Number(digit) : Number(digit),
  );
  return terms.reduce((sum, term) => sum + (term > 9 ? term - 9 : term), 0) % 10 === 0;
}
