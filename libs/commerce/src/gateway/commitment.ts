import { timingSafeEqual } from 'node:crypto';
import { checks } from '#api/http';
import { type Instant, isProblem, type Problem, refusal, type StreamView } from '#kernel/ledger';
import type { Amount } from '#kernel/money';
import { billProblem, type Mandate, type Payer } from '#payments/charges';
import { invalidToken, type SessionPayer } from '#payments/sessions';
import { type Commitment, COMMITMENT_SECONDS, commitmentSignature } from '#sdk/paywall';

/** For the clocks of payers. */
const SKEW_MS = 60_000;

const commitmentMismatch = refusal(
  'commitment_mismatch',
  402,
  'The payment is for another seller, price or address, or has expired.',
);

export interface Signed extends Commitment {
  readonly signature: string;
}

/** The commitment in an x402 `PAYMENT-SIGNATURE` header, if it has the form of one. */
export function parseCommitment(header: string): Signed | undefined {
  let payload: unknown;
  try {
    ({ payload } = JSON.parse(Buffer.from(header, 'base64').toString()) as { payload: unknown });
  } catch {
    return undefined;
  }
  if (!checks.isRecord(payload)) return undefined;
  const { session, payTo, asset, url, amount, maxRetail, number, expiresAt, signature } = payload;
  const sound =
    [session, payTo, asset, url].every((each) => typeof each === 'string') &&
    [amount, maxRetail].every((each) => typeof each === 'string' && /^\d{1,24}$/.test(each)) &&
    [number, expiresAt].every(Number.isSafeInteger) &&
    typeof signature === 'string' &&
    /^[0-9a-f]{64}$/.test(signature);
  return sound ? (payload as unknown as Signed) : undefined;
}

export const isSignedWith = (signed: Signed, token: string): boolean =>
  timingSafeEqual(Buffer.from(signed.signature), Buffer.from(commitmentSignature(token, signed)));

/** A commitment pays as its session's token would, but once, and only for what it names. */
export class CommitmentPayer implements Payer {
  readonly unknown = invalidToken;
  readonly account: string;
  readonly session: string;

  constructor(
    private readonly holder: SessionPayer,
    private readonly signed: Signed,
    private readonly expected: { payTo: string; currency: string; wholesale: Amount; url: string },
  ) {
    this.account = holder.account;
    this.session = holder.session;
  }

  mandate(stream: StreamView, now: Instant): Mandate | Problem {
    const { number, payTo, asset, amount, url, expiresAt } = this.signed;
    const { expected } = this;
    const used = billProblem(stream, this.session, number);
    const mandate = this.holder.mandate(stream, now);
    if (isProblem(mandate)) return mandate;
    const matches =
      payTo === expected.payTo &&
      asset === expected.currency &&
      url === expected.url &&
      BigInt(amount) >= expected.wholesale;
    const timely =
      now < expiresAt + SKEW_MS && expiresAt < now + COMMITMENT_SECONDS * 1000 + SKEW_MS;
    return matches && timely ? (used ?? { ...mandate, bill: number }) : commitmentMismatch;
  }
}
