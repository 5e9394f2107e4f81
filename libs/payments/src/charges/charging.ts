import {
  type AccountTerms,
  available,
  type Decision,
  fundsProblem,
  isProblem,
  type NewEvent,
  type Problem,
  problem,
  refusal,
} from '#kernel/ledger';
import { type Amount, applyRate, type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { type Network, noTariff, type Tariff } from '#payments/members';
import { type DocumentTerms, priceOfDocument } from '#payments/royalties';
import { type Charge, Charged } from './charge.js';
import type { Authorized } from './payer.js';
import { formatShares, salePostings, sharesOf } from './shares.js';

const unknownValueClass = problem(
  'unknown_value_class',
  422,
  'valueClass is not in the tariff of this currency.',
  'valueClass',
);
const creditExceeded = refusal(
  'credit_exceeded',
  402,
  "The retail price exceeds the session's credit that is left.",
);
export const wrongCurrency = refusal(
  'wrong_currency',
  403,
  "This is sold in another currency than that of the customer's account.",
);
export const confirmationRequired = refusal(
  'confirmation_required',
  409,
  'The customer must confirm this price. Ask, and then charge with confirmed: true.',
);

/** A wholesale price, by name or as an amount, unless a document's terms override both. */
export interface Price {
  readonly valueClass?: string;
  readonly price?: Decimal;
  readonly terms?: DocumentTerms;
}

export interface Quote {
  readonly tariff: Tariff;
  readonly wholesale: Amount;
  readonly retail: Amount;
  readonly needsConfirmation: boolean;
  /** Why the customer cannot pay it, if so. */
  readonly shortfall?: Problem;
}

export function wholesaleOf(
  network: Network,
  currency: string,
  { valueClass = '', price, terms }: Price,
): Amount | Problem {
  if (terms && terms.currency !== currency) return wrongCurrency;
  const tariff = network.tariffs.get(currency);
  if (!tariff) return noTariff;
  if (terms) return priceOfDocument(terms);
  return price === undefined
    ? (tariff.valueClasses.get(valueClass) ?? unknownValueClass)
    : parseDecimal(price);
}

/** What an item would cost this customer. A validation and a charge both ask here, and so agree. */
export function quote(
  { account, mandate }: Authorized,
  network: Network,
  price: Price,
): Quote | Problem {
  const wholesale = wholesaleOf(network, account.currency, price);
  if (typeof wholesale !== 'bigint') return wholesale;
  const tariff = network.tariffs.get(account.currency) as Tariff;

  const { markup, creditLeft, confirmAbove } = mandate;
  const retail = applyRate(wholesale, markup);
  const overCredit = creditLeft !== undefined && retail > creditLeft;
  return {
    tariff,
    wholesale,
    retail,
    needsConfirmation: confirmAbove !== undefined && retail > confirmAbove,
    shortfall: overCredit ? creditExceeded : fundsProblem(account, retail),
  };
}

/** The most that the customer can still spend at retail. Nothing, where there is no limit. */
export function spendable({ account, mandate: { creditLeft } }: Authorized): Amount | undefined {
  if (!account.prepaid) return creditLeft;
  const funds = available(account);
  return creditLeft !== undefined && creditLeft < funds ? creditLeft : funds;
}

export interface Sale extends Price {
  readonly seller: string;
  readonly via?: string;
  readonly resource: string;
  readonly currency?: string;
  readonly confirmed?: boolean;
}

/** A sale that the customer may make, with all that a charge needs. A hold keeps it for later. */
export type Deal = Pick<
  Charge,
  | 'seller'
  | 'via'
  | 'owner'
  | 'document'
  | 'signed'
  | 'session'
  | 'serviceClass'
  | 'resource'
  | 'valueClass'
  | 'wholesale'
  | 'retail'
  | 'rates'
  | 'accessedAt'
  | 'borneByHome'
>;

export function dealOf(
  { mandate }: Authorized,
  { seller, via, resource, valueClass, terms }: Omit<Sale, 'confirmed'>,
  { tariff, wholesale, retail }: Quote,
): Deal {
  return {
    seller,
    via,
    session: mandate.session,
    serviceClass: mandate.serviceClass,
    resource,
    ...(terms
      ? { owner: terms.owner, document: terms.document, signed: terms.id }
      : { valueClass }),
    wholesale: formatDecimal(wholesale),
    retail: formatDecimal(retail),
    rates: {
      markup: formatDecimal(mandate.markup),
      sellerFee: formatDecimal(tariff.sellerFee),
      homeFee: formatDecimal(tariff.homeFee),
      ...(terms && { split: { royalty: terms.royalty, commission: terms.commission } }),
    },
  };
}

export const currencyProblem = (
  { account }: Authorized,
  { terms, currency = account.currency }: Pick<Sale, 'terms' | 'currency'>,
): Problem | undefined =>
  (terms?.currency ?? currency) === account.currency ? undefined : wrongCurrency;

export function agree(authorized: Authorized, network: Network, sale: Sale): Deal | Problem {
  const quoted = currencyProblem(authorized, sale) ?? quote(authorized, network, sale);
  if (isProblem(quoted)) return quoted;
  if (quoted.shortfall) return quoted.shortfall;
  return quoted.needsConfirmation && !sale.confirmed
    ? confirmationRequired
    : dealOf(authorized, sale, quoted);
}

/** The charge for a deal, or for a part of its wholesale price, at the deal's own rates. */
export function charged(
  account: AccountTerms,
  deal: Deal,
  {
    id,
    bill,
    wholesale = parseDecimal(deal.wholesale),
  }: { id: string; bill?: number; wholesale?: Amount },
): NewEvent<Charge> {
  const { home, currency } = account;
  const shares = sharesOf(wholesale, deal.rates);
  return Charged({
    id,
    account: account.account,
    home,
    currency,
    ...deal,
    bill,
    ...formatShares(shares),
    postings: salePostings({ account: account.account, home, currency, ...deal }, shares),
  });
}

export function charge(
  authorized: Authorized,
  network: Network,
  sale: Sale & { id: string },
): Decision<Charge> {
  const deal = agree(authorized, network, sale);
  return isProblem(deal)
    ? deal
    : charged(authorized.account, deal, { id: sale.id, bill: authorized.mandate.bill });
}
