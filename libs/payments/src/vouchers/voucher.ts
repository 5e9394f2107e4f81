import {
  ACCOUNT,
  AccountOpened,
  type AccountTerms,
  type Decision,
  eventType,
  fail,
  IN_TRANSIT,
  type Instant,
  memberBook,
  type MemberContext,
  problem,
  refusal,
  type Sending,
  type Slice,
  type StreamView,
  TransferReturned,
  TransferSent,
} from '#kernel/ledger';
import { type Decimal, parseDecimal, posting } from '#kernel/money';

/**
 * A voucher is a promise by a home, and no money until it is redeemed. It lives in an internal
 * account's stream so that redeeming it is an ordinary transfer: one redemption can send it, a crash
 * cannot lose it, and an account that cannot take it gives it back.
 */
export interface VoucherTerms {
  readonly id: string;
  readonly account: string;
  readonly home: string;
  readonly amount: Decimal;
  readonly currency: string;
  readonly expiresAt?: string;
}

export const VoucherIssued = eventType<VoucherTerms>('VoucherIssued');
export const VoucherCancelled = eventType<{ id: string }>('VoucherCancelled');

export const STATUSES = ['unused', 'redeemed', 'cancelled', 'expired'] as const;

export interface Voucher extends VoucherTerms {
  readonly status: (typeof STATUSES)[number];
}

export const voucherSlice: Slice<Voucher | null> = {
  category: ACCOUNT,
  name: 'voucher',
  version: 1,
  initial: null,
  evolve(voucher, event) {
    if (VoucherIssued.is(event)) return { ...event.data, status: 'unused' };
    if (!voucher) return null;
    if (TransferSent.is(event)) return { ...voucher, status: 'redeemed' };
    if (TransferReturned.is(event)) return { ...voucher, status: 'unused' };
    return VoucherCancelled.is(event) ? { ...voucher, status: 'cancelled' } : voucher;
  },
};

export const voucherNotFound = problem('voucher_not_found', 404, 'This home has no such voucher.');
const voucherSpent = ({ status }: Voucher) =>
  refusal('voucher_unusable', 409, `The voucher is ${status}.`);

export function voucherAt(stream: StreamView, now: Instant): Voucher | undefined {
  const voucher = stream.state(voucherSlice) ?? undefined;
  const lapsed =
    voucher?.status === 'unused' &&
    voucher.expiresAt !== undefined &&
    now >= Date.parse(voucher.expiresAt);
  return lapsed ? { ...voucher, status: 'expired' } : voucher;
}

export function issueVoucher(terms: VoucherTerms): Decision<VoucherTerms> {
  const { id, account, home, currency } = terms;
  return [
    AccountOpened({ account, home, customer: id, currency, prepaid: true, internal: true }),
    VoucherIssued(terms),
  ];
}

export function redeemVoucher(
  voucher: Voucher,
  transfer: string,
  destination: AccountTerms,
): Decision<Sending> {
  if (voucher.status !== 'unused') return voucherSpent(voucher);
  const { account: from, home, amount, currency } = voucher;
  return TransferSent({
    id: transfer,
    from,
    fromHome: home,
    to: destination.account,
    currency,
    amount,
    opens: destination,
    postings: [posting(memberBook(home, 'funding'), IN_TRANSIT, parseDecimal(amount), currency)],
  });
}

export function cancelVoucher(voucher: Voucher): Decision<unknown> {
  return voucher.status === 'redeemed'
    ? voucherSpent(voucher)
    : VoucherCancelled({ id: voucher.id });
}

export function ownVoucher(
  stream: StreamView,
  id: string,
  { member, now }: MemberContext,
): Voucher {
  const voucher = voucherAt(stream, now);
  return voucher?.id === id && voucher.home === member ? voucher : fail(voucherNotFound);
}
