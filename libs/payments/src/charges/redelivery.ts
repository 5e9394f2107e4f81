import {
  type Decision,
  type Instant,
  type Problem,
  refusal,
  type StreamView,
} from '#kernel/ledger';
import type { Authorized } from './payer.js';
import { Redelivered, type Redelivery, type Right, rightTo } from './right.js';

/** Another seller's charge gets this too, so that no seller learns of others' sales. */
export const noRight = refusal('right_not_found', 404, 'The customer has no such right.');
const usedUp = refusal(
  'redelivery_count_reached',
  409,
  'It was redelivered maxCount times already.',
);
const tooOld = refusal('redelivery_period_over', 409, 'The charge is maxSeconds old or older.');

/** The seller's own terms. They come with each request, so the seller can change them at will. */
export interface Conditions {
  readonly maxCount?: number;
  readonly maxSeconds?: number;
}

/** Why the conditions allow no more redelivery, if so. */
export function conditionsProblem(
  { count, chargedAt }: Right,
  { maxCount = Infinity, maxSeconds = Infinity }: Conditions,
  now: Instant,
): Problem | undefined {
  if (count >= maxCount) return usedUp;
  return now - Date.parse(chargedAt) >= maxSeconds * 1000 ? tooOld : undefined;
}

export function redeliver(
  stream: StreamView,
  { account, mandate }: Authorized,
  request: Conditions & { seller: string; charge: string },
  now: Instant,
): Decision<Redelivery> {
  const right = rightTo(stream, request.charge);
  if (right?.seller !== request.seller) return noRight;
  return (
    conditionsProblem(right, request, now) ??
    Redelivered({
      ...right,
      count: right.count + 1,
      account: account.account,
      session: mandate.session,
      bill: mandate.bill,
    })
  );
}
