import { checks } from '#api/http';
import { type Decimal, parseDecimal } from '#kernel/money';
import type { RelayedCall } from '#payments/charges';
import type { Entry, RelayAnswer } from './trade.shapes.js';

/** The fields of a seller's request that its own house looks at. */
export interface Asked {
  readonly token?: string;
  readonly charge?: string;
  readonly resource?: string;
  readonly currency?: string;
  readonly valueClass?: string;
  readonly price?: Decimal;
  readonly amount?: Decimal;
}

const SHOWN = ['id', 'home', 'seller', 'resource', 'currency', 'wholesale'] as const;

/**
 * Whether a peer has answered what the seller asked, and tells the seller what it has this house book.
 * Other fields of the reply pass unseen, since the peer may run a later release.
 */
export function isAnswerTo(
  call: RelayedCall,
  seller: string,
  asked: Asked,
  { reply, entries }: RelayAnswer,
): boolean {
  if (call === 'validate') return entries.length === 0 && isVerdict(reply);
  if (call === 'listRights' || call === 'getCharge') return entries.length === 0;

  const [entry] = entries;
  if (entry?.seller !== seller) return false;
  if (call === 'redeliver')
    return isSale(entry) && entry.id === asked.charge && !checks.integer(1, Infinity)(reply.count);
  if (SHOWN.some((field) => reply[field] !== entry[field])) return false;
  if (call === 'refund')
    return entry.kind === 'refund' && entry.charge === asked.charge && isFor(asked.amount, entry);
  // A value class has no price to hold it to: a repeat keeps the one that the class had at first.
  return (
    isSale(entry) &&
    entry.resource === asked.resource &&
    entry.currency === (asked.currency ?? entry.currency) &&
    isFor(asked.price, entry)
  );
}

const isSale = ({ kind, id, charge }: Entry): boolean => kind === 'charge' && id === charge;

const isFor = (amount: Decimal | undefined, { wholesale }: Entry): boolean =>
  amount === undefined || parseDecimal(amount) === parseDecimal(wholesale);

/** Sellers admit customers by `home`, and send the others' browsers to `loginUrl`. */
function isVerdict({ valid, home, loginUrl }: RelayAnswer['reply']): boolean {
  if (valid === true) return !checks.name(home);
  return valid === false && (loginUrl === undefined || !checks.webUrl(Infinity)(loginUrl));
}
