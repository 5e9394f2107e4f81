import {
  type Account,
  accountAt,
  accountNotFound,
  type Decision,
  eventType,
  type Problem,
  problem,
  type Slice,
  type StreamView,
  withEntry,
} from '#kernel/ledger';
import { type Decimal, isCurrency } from '#kernel/money';
import { codeTaken, currencyKey } from '#payments/accounts';
import { NETWORK } from '#payments/members';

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
