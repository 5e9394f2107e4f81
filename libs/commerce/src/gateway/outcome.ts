import {
  endOf,
  type Hold,
  holdNotFound,
  HoldReleased,
  type Instant,
  isProblem,
  type NewEvent,
  openHold,
  type Problem,
  type StreamView,
} from '#kernel/ledger';
import { captured, Redelivered, type Right, rightTo } from '#payments/charges';
import type { Outcome } from '#sdk/paywall';
import { ContentAccessed } from './content.js';
import {
  DeliveryFinished,
  type DeliveryTerms,
  type Finished,
  isDelivery,
  purchasesOf,
  unpaidKey,
  usableRight,
} from './delivery.js';

/** A customer who leaves pays once this share of the content has been sent, over all attempts. */
const PAYABLE_SHARE = 0.9;

export function finishDelivery(
  stream: StreamView,
  { id, owner, charge }: { id: string; owner: string; charge: string },
  outcome: Outcome,
  now: Instant,
): readonly [...NewEvent[], NewEvent<Finished>] | Problem {
  const hold = openHold(stream, id, owner);
  if (isProblem(hold)) return hold;
  if (!isDelivery(hold.terms)) return holdNotFound;
  const { deal, conditions, content, redelivers } = hold.terms;
  const { seller, resource } = deal;

  const earlier = stream.recall(unpaidKey(seller, resource));
  const unpaidBefore = DeliveryFinished.is(earlier) ? earlier.data.unpaidBytes : 0;
  const left = outcome.result === 'abandoned' ? outcome : undefined;
  // What is sent again was paid for, so it neither adds to that count nor settles it.
  const sentBytes = (redelivers ? 0 : unpaidBefore) + (left?.sentBytes ?? 0);
  const delivered = left
    ? sentBytes >= PAYABLE_SHARE * (left.totalBytes ?? Infinity)
    : outcome.result === 'complete';
  if (!delivered) {
    const unpaidBytes = redelivers ? unpaidBefore : sentBytes;
    return [
      HoldReleased(endOf(hold)),
      DeliveryFinished({ id, seller, resource, status: 'released', unpaidBytes }),
    ];
  }

  // Another request for the same thing, such as a second range, may have bought it in the meantime.
  const right = redelivers
    ? rightTo(stream, redelivers)
    : usableRight(stream, purchasesOf(stream, deal), conditions, now);
  const settled = right ? redelivered(hold, right) : captured(stream, hold, charge);
  const counted =
    content === undefined
      ? []
      : [ContentAccessed({ content, seller: owner, kind: right ? 'redelivery' : 'paid' })];
  const status = right ? 'redelivered' : 'charged';
  return [
    ...settled,
    ...counted,
    DeliveryFinished({
      id,
      seller,
      resource,
      status,
      charge: right?.charge ?? charge,
      unpaidBytes: redelivers ? unpaidBefore : 0,
    }),
  ];
}

function redelivered(hold: Hold, right: Right): NewEvent[] {
  const use = { account: hold.account, session: (hold.terms as DeliveryTerms).deal.session };
  return [HoldReleased(endOf(hold)), Redelivered({ ...right, count: right.count + 1, ...use })];
}
