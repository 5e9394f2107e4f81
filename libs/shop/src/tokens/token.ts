import { checks } from '#http';
import { codeTaken, currencyKey } from '#accounts';
import {
  type Account,
  accountAt,
  accountNotFound,
  type Decision,
  eventType,
  invalidField,
  type Problem,
  problem,
  type Slice,
  type StreamView,
  withEntry,
} from '#ledger';
import { NETWORK } from '#members';
import { type Amount, type Decimal, isCurrency, minorUnitPlaces, ONE, parseDecimal } from '#money';

export interface Cash {
  readonly amount: Decimal;
  readonly currency: string;
}

/** A vendor's own currency. It is bought for cash outside Farthing, and spent only with the vendor. */
export interface Token {
  readonly code: string;
  readonly vendor: string;
  readonly price: Cash;
  readonly minimumPurchase?: Decimal;
  readonly signUpGrant?: Decimal;
  readonly packs: readonly {
    readonly id: string;
    readonly tokens: Decimal;
    readonly price: Decimal;
  }[];
  readonly volumeDiscounts: readonly { readonly from: Decimal; readonly discount: Decimal }[];
  readonly preferredDiscount: Decimal;
  readonly auctionCommission: Decimal;
}

export const TokenDefined = eventType<Token>('TokenDefined');

/** Codes are one namespace for the whole network. They are keyed in capitals, so that no two look alike. */
export const tokensSlice: Slice<ReadonlyMap<string, Token>> = {
  category: NETWORK,
  name: 'tokens',
  version: 1,
  initial: new Map(),
  evolve: (tokens, event) =>
    TokenDefined.is(event) ? withEntry(tokens, event.data.code.toUpperCase(), event.data) : tokens,
  keys: (event) => (TokenDefined.is(event) ? [currencyKey(event.data.code)] : []),
};

export const tokenNotFound = problem('token_not_found', 404, 'The vendor has no such token.');
const tooManyTokens = problem('too_many_tokens', 409, 'A vendor may have 100 tokens.');
const notInTokens = problem(
  'not_a_token_account',
  422,
  'The account is in money, and not in a token.',
  'account',
);

export function tokenOf(stream: StreamView, vendor: string, code: string): Token | undefined {
  const token = stream.state(tokensSlice).get(code.toUpperCase());
  return token?.vendor === vendor && token.code === code ? token : undefined;
}

export function defineToken(stream: StreamView, token: Token): Decision<Token> {
  const [tokens, code] = [stream.state(tokensSlice), token.code.toUpperCase()];
  if (isCurrency(code) || stream.recall(currencyKey(code))) return codeTaken;
  return [...tokens.values()].filter(({ vendor }) => vendor === token.vendor).length < 100
    ? TokenDefined(token)
    : tooManyTokens;
}

/** One of the vendor's accounts, if it is in a token. */
export function tokenAccount(stream: StreamView, vendor: string): Account | Problem {
  const account = accountAt(vendor, stream);
  if (!account) return accountNotFound;
  return isCurrency(account.currency) ? notInTokens : account;
}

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
