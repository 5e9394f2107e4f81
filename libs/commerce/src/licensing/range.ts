import { Money, OPTIONAL } from '#api/http';
import { fail, invalidField } from '#kernel/ledger';
import { type Amount, type Decimal, normalizeDecimal, parseDecimal } from '#kernel/money';

/** A provisional charge. */
export class Range {
  @Money('What a use costs at least') min!: Decimal;
  @Money('What it costs at most. Where absent, it has no end.', OPTIONAL) max?: Decimal;
}

/** What a payer, or a resource on the way to it, will take. */
export class Bounds {
  @Money('The least that is expected', OPTIONAL) min?: Decimal;
  @Money('The most that is accepted', OPTIONAL) max?: Decimal;
}

/** A range of a request, as events hold it. `field` names it in the 400 for one that is upside down. */
export function normalRange<Given extends Bounds>(given: Given, field: string): Given {
  const { min, max } = given;
  if (min !== undefined && !isWithin({ max }, parseDecimal(min))) {
    fail(invalidField(`${field}.max`, 'must not be below min'));
  }
  return { ...given, min: min && normalizeDecimal(min), max: max && normalizeDecimal(max) };
}

export function isWithin({ min, max }: Bounds, amount: Amount): boolean {
  return (
    (min === undefined || amount >= parseDecimal(min)) &&
    (max === undefined || amount <= parseDecimal(max))
  );
}

export const total = (amounts: readonly Decimal[]): Amount =>
  amounts.reduce((sum, amount) => sum + parseDecimal(amount), 0n);
