import { checks } from '#api/http';
import { invalidField, type Problem, problem } from '#kernel/ledger';
import { type Amount, type Decimal, minorUnitPlaces, ONE, parseDecimal } from '#kernel/money';
import type { Token } from './token.js';

const unknownPack = problem('unknown_pack', 422, 'pack is not one of this token.', 'pack');

/** A number of loose tokens, or of packs. */
export interface Wanted {
  readonly tokens?: Decimal;
  readonly pack?: string;
  readonly count?: number;
}

/**
 * What tokens cost. A pack has its own price, and loose tokens get the volume discount of the highest
 * step that they reach. The preferred discount comes off either. It is cash, so it is rounded half up
 * to the currency's minor unit, once.
 */
export function cashPrice(
  token: Token,
  wanted: Wanted,
  preferred: boolean,
): { tokens: Amount; cost: Amount } | Problem {
  const pack = token.packs.find(({ id }) => id === wanted.pack);
  if (wanted.pack !== undefined && !pack) return unknownPack;
  const count = BigInt(wanted.count ?? 1);
  const tokens = pack ? parseDecimal(pack.tokens) * count : parseDecimal(wanted.tokens ?? '0');
  const step = token.volumeDiscounts.findLast(({ from }) => tokens >= parseDecimal(from));

  const factors = [
    ...(pack
      ? [parseDecimal(pack.price) * count]
      : [tokens, parseDecimal(token.price.amount), ONE - parseDecimal(step?.discount ?? '0')]),
    ONE - (preferred ? parseDecimal(token.preferredDiscount) : 0n),
  ];
  const exact = factors.reduce((product, factor) => product * factor);
  const minorUnit = 10n ** BigInt(6 - minorUnitPlaces(token.price.currency));
  const scale = ONE ** BigInt(factors.length - 1) * minorUnit;
  const cost = ((exact + scale / 2n) / scale) * minorUnit;
  const most = parseDecimal(checks.MAX_AMOUNT);
  return tokens > most || cost > most
    ? invalidField(
        pack ? 'count' : 'tokens',
        `must come to at most ${checks.MAX_AMOUNT}, in tokens and in cash`,
      )
    : { tokens, cost };
}
