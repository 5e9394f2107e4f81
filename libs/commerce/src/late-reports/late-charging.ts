import { DeliveryFinished, finishDelivery, purchasesOf, usableRight } from '#commerce/gateway';
import {
  type Decision,
  holdsSlice,
  type Instant,
  isProblem,
  type NewEvent,
  type Problem,
  problem,
  requestKey,
  type StreamView,
  timeOf,
} from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import {
  authorize,
  type Authorized,
  type Charge,
  charged,
  Charged,
  confirmationRequired,
  currencyProblem,
  dealOf,
  quote,
  Redelivered,
  type Redelivery,
} from '#payments/charges';
import type { Network } from '#payments/members';
import { documentProblem, type DocumentTerms } from '#payments/royalties';
import {
  LatePayer,
  NO_USAGE,
  type SessionPayer,
  sessionsSlice,
  usageWith,
} from '#payments/sessions';
import type { Access } from './access.js';
import type { NetworkAt } from './past-tariffs.js';
import { AccessReported, type Reported, sinceEndKey } from './reported.js';
import type { ReportRules } from './rules.js';

/** How far a seller's clock may be from Farthing's. A log's whole seconds lose less than that too. */
const SKEW_MS = 30_000;

const inFuture = problem('line_in_future', 422, "The line's time has not come yet.");
const tooLate = problem('report_too_late', 422, 'The line is older than the deadline for reports.');

/** An access whose token and identifier are authentic, and the names that its events would get. */
export interface VerifiedAccess extends Access {
  readonly seller: string;
  readonly payer: SessionPayer;
  readonly terms?: DocumentTerms;
  readonly names: Pick<Reported, 'id' | 'line' | 'charge'>;
}

export interface ReportTerms {
  readonly rules: ReportRules;
  readonly networkAt: NetworkAt;
  /** When the report arrived. */
  readonly now: Instant;
}

export function chargeAccess(
  stream: StreamView,
  verified: VerifiedAccess,
  reportTerms: ReportTerms,
): Decision<Reported> {
  const { names, seller, payer, time } = verified;
  const key = requestKey(names.line);
  if (paysForAccess(stream.recall(key))) return { alreadyDone: key };
  if (time > reportTerms.now + SKEW_MS) return inFuture;
  if (reportTerms.now - time > reportTerms.rules.deadlineSeconds * 1000) return tooLate;

  const reported = { ...names, seller, session: payer.session, accessedAt: timeOf(time) };
  if (stream.state(holdsSlice).has(verified.id))
    return finishing(stream, verified, reported, reportTerms.now);

  const earlier = stream.recall(sinceEndKey(payer.session));
  const sinceEnd = (AccessReported.is(earlier) ? earlier.data.sinceEnd : undefined) ?? NO_USAGE;
  const late = new LatePayer(payer, { time, skewMs: SKEW_MS, sinceEnd });
  const at = late.timeIn(stream);
  const network = reportTerms.networkAt(at);
  const authorized =
    documentProblem(verified.terms, network, at) ??
    authorize(stream, late, network, reportTerms.now);
  if (isProblem(authorized)) return authorized;

  const use =
    reload(stream, authorized, verified) ?? sale(authorized, network, verified, reportTerms.rules);
  if (isProblem(use)) return use;
  return [
    use,
    AccessReported({
      ...reported,
      ...(Redelivered.is(use)
        ? { status: 'redelivered', charge: use.data.charge }
        : { status: 'charged' }),
      // Until its end is recorded, the session keeps its own count.
      sinceEnd: stream.state(sessionsSlice).has(payer.session)
        ? undefined
        : usageWith(sinceEnd, use),
    }),
  ];
}

/** A request with the line's id may also have been refused, or only have asked. Then the line stands alone. */
const paysForAccess = (event: NewEvent | undefined): boolean =>
  [AccessReported, Charged, Redelivered].some((type) => type.type === event?.type) ||
  (DeliveryFinished.is(event) && event.data.status !== 'released');

/** The line is about a delivery whose outcome never arrived, and whose money is still held. */
function finishing(
  stream: StreamView,
  { id, seller: owner, names }: VerifiedAccess,
  reported: Omit<Reported, 'status'>,
  now: Instant,
): Decision<Reported> {
  const hold = { id, owner, charge: names.charge };
  const events = finishDelivery(stream, hold, { result: 'complete' }, now);
  if (isProblem(events)) return events;
  const { status, charge } = (events.at(-1) as NewEvent<Pick<Reported, 'status' | 'charge'>>).data;
  return [...events, AccessReported({ ...reported, status, charge })];
}

/** A line that states conditions is free where an earlier purchase would have made it so online. */
function reload(
  stream: StreamView,
  { account, mandate }: Authorized,
  verified: VerifiedAccess,
): NewEvent<Redelivery> | undefined {
  const { seller, resource, terms, time, maxCount, maxSeconds } = verified;
  if ((maxCount ?? maxSeconds) === undefined) return undefined;
  const [right] = purchasesOf(stream, { seller, resource, document: terms?.document }).flatMap(
    (bought) => {
      // The purchase may be the later of the two, made online before this line was sent.
      const apartMs = Math.abs(time - bought.at);
      return usableRight(stream, [bought], verified, bought.at + apartMs) ?? [];
    },
  );
  return (
    right &&
    Redelivered({
      ...right,
      count: right.count + 1,
      account: account.account,
      session: mandate.session,
      accessedAt: timeOf(time),
    })
  );
}

function sale(
  authorized: Authorized,
  network: Network,
  verified: VerifiedAccess,
  { excessBorneBy }: ReportRules,
): NewEvent<Charge> | Problem {
  const quoted = currencyProblem(authorized, verified) ?? quote(authorized, network, verified);
  if (isProblem(quoted)) return quoted;
  const { confirmed } = verified;
  const agreed =
    confirmed === undefined
      ? !quoted.needsConfirmation
      : confirmed === 'true' || quoted.retail <= parseDecimal(confirmed);
  if (!agreed) return confirmationRequired;
  if (quoted.shortfall && excessBorneBy === 'seller') return quoted.shortfall;

  // With no markup the home pays and the customer does not, and refunds need no rule of their own.
  const borneByHome = quoted.shortfall && true;
  const mandate = { ...authorized.mandate, ...(borneByHome && { markup: 0n }) };
  const deal = dealOf({ ...authorized, mandate }, verified, quoted);
  const late = { accessedAt: timeOf(verified.time), borneByHome };
  return charged(authorized.account, { ...deal, ...late }, { id: verified.names.charge });
}
