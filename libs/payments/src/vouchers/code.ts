import { Identity } from '#kernel/ledger';

/** Crockford's base 32, which has no letters that people mistake for digits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const LENGTH = 20;

/** A code of 100 bits, in groups of five, from a secret in hex. */
export function codeFrom(hex: string): string {
  const digits = BigInt(`0x${hex}`).toString(32).padStart(LENGTH, '0').slice(-LENGTH);
  const code = digits.replace(/./g, (digit) => ALPHABET.charAt(parseInt(digit, 32)));
  return code.replace(/.{5}(?!$)/g, '$&-');
}

/** One spelling for all the ways in which a person may type a code. */
export function canonicalCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[\s\p{Pd}]/gu, '')
    .replace(/O/g, '0')
    .replace(/[IL]/g, '1');
}

/** The code leads to its stream by a keyed hash, so the log never holds it. */
export const accountFor = (identity: Identity, home: string, code: string): string =>
  identity.derive('acc', 'voucher', home, canonicalCode(code));
