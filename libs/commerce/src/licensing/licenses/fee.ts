import {
  ACCOUNT,
  accountAt,
  closedProblem,
  type Decision,
  eventType,
  fundsProblem,
  type Instant,
  type NewEvent,
  problem,
  type Problem,
  type Slice,
  type StreamView,
} from '#kernel/ledger';
import { type Decimal, parseDecimal, type Posting, posting } from '#kernel/money';
import { resourceOf } from '../catalog/resource.js';
import { resourceBook } from '../clearing/books.js';
import { paidByUser } from '../clearing/metered.js';
import { licenseNotFound, started } from './issuing.js';
import {
  type Fee,
  hasEnded,
  type License,
  LicenseAccepted,
  licenseOf,
  startKey,
} from './license.js';

export interface FeePayment {
  /** The license. */
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly resource: string;
  readonly currency: string;
  readonly amount: Decimal;
  readonly postings: readonly Posting[];
}

/** In the paying account's stream. The license is accepted in the catalog afterwards. */
export const LicenseFeePaid = eventType<FeePayment>('LicenseFeePaid');

const feeKey = (license: string): string => `license-fee:${license}`;

export const feesSlice: Slice<null> = {
  category: ACCOUNT,
  name: 'license-fees',
  version: 1,
  initial: null,
  evolve: () => null,
  keys: (event) => (LicenseFeePaid.is(event) ? [feeKey(event.data.id)] : []),
};

const offerEnded = problem(
  'license_ended',
  409,
  'The license was revoked or has ended, and nothing was paid.',
);

const endedProblem = (license: License, now: Instant): Problem | undefined =>
  hasEnded(license, now) ? offerEnded : undefined;

/** An account's payment. The license names that account, so this one stream sees that it happens once. */
export function payFee(
  stream: StreamView,
  license: License,
  home: string,
  now: Instant,
): Decision<FeePayment> {
  const { id, grantor: resource, owner, currency } = license;
  const account = accountAt(home, stream);
  if (!account) return licenseNotFound;
  if (stream.recall(feeKey(id))) return { alreadyDone: feeKey(id) };
  const { amount } = license.fee as Fee;
  const postings = paidByUser(account, [{ owner, resource, amount }]);
  return (
    endedProblem(license, now) ??
    closedProblem(account, now) ??
    fundsProblem(account, parseDecimal(amount)) ??
    LicenseFeePaid({ id, account: account.account, home, resource, currency, amount, postings })
  );
}

/** Starts the license for which an account has paid. */
export function acceptPaid(catalog: StreamView, id: string, now: Instant): NewEvent[] {
  const license = licenseOf(catalog, id);
  return license?.status === 'offered'
    ? [LicenseAccepted({ ...started(license, now), postings: [] })]
    : [];
}

/** A resource may go negative, so the event that starts its license pays the fee too. */
export function acceptAsResource(
  catalog: StreamView,
  id: string,
  member: string,
  now: Instant,
): Decision<License> {
  const license = licenseOf(catalog, id);
  if (license?.holder !== member || resourceOf(catalog, license.grantee)?.granted)
    return licenseNotFound;
  if (license.startsAt !== undefined) return { alreadyDone: startKey(id) };
  const { grantee, grantor, owner, currency } = license;
  const amount = parseDecimal((license.fee as Fee).amount);
  const postings = [
    posting(resourceBook(member, grantee), resourceBook(owner, grantor), amount, currency),
  ];
  return endedProblem(license, now) ?? LicenseAccepted({ ...started(license, now), postings });
}
