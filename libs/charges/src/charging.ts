import {
  available,
  bookOf,
  type Decision,
  fundsProblem,
  isProblem,
  memberBook,
  OPERATOR_FEES,
  type Problem,
  problem,
  refusal,
} from '#ledger';
import type { Network, Tariff } from '#members';
import { type Amount, applyRate, type Decimal, formatDecimal, parseDecimal, posting } from '#money';
import { type Charge, Charged } from './charge.js';
import type { Authorized } from './payer.js';

const noTariff = problem(
  'no_tariff',
  422,
  "The operator has set no tariff for the customer's currency.",
);
const unknownValueClass = problem(
  'unknown_value_class',
  422,
  "valueClass is not in the tariff of the customer's currency.",
  'valueClass',
);
const creditExceeded = refusal(
  'credit_exceeded',
  402,
  "The retail price exceeds the session's credit that is left.",
);
const confirmationRequired = refusal(
  'confirmation_required',
  409,
  'The customer must confirm this price. Ask, and then charge with confirmed: true.',
);

/** A wholesale price, by name or as an amount. One of the two is there. */
export interface Price {
  readonly valueClass?: string;
  readonly price?: Decimal;
}

export interface Quote {
  readonly tariff: Tariff;
  readonly wholesale: Amount;
  readonly retail: Amount;
  readonly needsConfirmation: boolean;
  /** Why the customer cannot pay it, if so. */
  readonly shortfall?: Problem;
}

/** What an item would cost this customer. A validation and a charge both ask here, and so agree. */
export function quote(
  { account, mandate }: Authorized,
  network: Network,
  { valueClass = '', price }: Price,
): Quote | Problem {
  const tariff = network.tariffs.get(account.currency);
  if (!tariff) return noTariff;
  const wholesale = price === undefined ? tariff.valueClasses.get(valueClass) : parseDecimal(price);
  if (wholesale === undefined) return unknownValueClass;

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
  readonly id: string;
  readonly seller: string;
  readonly resource: string;
  readonly confirmed?: boolean;
}

export function charge(authorized: Authorized, network: Network, sale: Sale): Decision<Charge> {
  const quoted = quote(authorized, network, sale);
  if (isProblem(quoted)) return quoted;
  if (quoted.shortfall) return quoted.shortfall;
  if (quoted.needsConfirmation && !sale.confirmed) return confirmationRequired;

  const { account, mandate } = authorized;
  const { home, currency } = account;
  const { id, seller, resource, valueClass } = sale;
  const { tariff, wholesale, retail } = quoted;
  const sellerFee = applyRate(wholesale, tariff.sellerFee);
  const homeFee = applyRate(wholesale, tariff.homeFee);
  return Charged({
    id,
    account: account.account,
    home,
    seller,
    session: mandate.session,
    bill: mandate.bill,
    serviceClass: mandate.serviceClass,
    resource,
    valueClass,
    currency,
    wholesale: formatDecimal(wholesale),
    retail: formatDecimal(retail),
    sellerFee: formatDecimal(sellerFee),
    homeFee: formatDecimal(homeFee),
    rates: {
      markup: formatDecimal(mandate.markup),
      sellerFee: formatDecimal(tariff.sellerFee),
      homeFee: formatDecimal(tariff.homeFee),
    },
    postings: [
      posting(bookOf(account), memberBook(home, 'retail'), retail, currency),
      posting(memberBook(home, 'purchases'), memberBook(seller, 'sales'), wholesale, currency),
      posting(memberBook(seller, 'fees'), OPERATOR_FEES, sellerFee, currency),
      posting(memberBook(home, 'fees'), OPERATOR_FEES, homeFee, currency),
    ],
  });
}
