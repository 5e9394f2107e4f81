import { createHmac, randomInt } from 'node:crypto';
import type { Decimal, Denial, Grant } from './types.js';

export const SCHEME = 'batch-settlement';
export const COMMITMENT_SECONDS = 120;

/** What a payer signs with its token. It never sends the token, since any server can claim to be Farthing. */
export interface Commitment {
  session: string;
  number: number;
  payTo: string;
  asset: string;
  /** The wholesale price, and the most that the payer's home may make of it. Both are in millionths. */
  amount: string;
  maxRetail: string;
  url: string;
  expiresAt: number;
}

export function commitmentSignature(token: string, commitment: Commitment): string {
  const { session, number, payTo, asset, amount, maxRetail, url, expiresAt } = commitment;
  const text = JSON.stringify([
    'x402',
    session,
    String(number),
    payTo,
    asset,
    amount,
    maxRetail,
    url,
    String(expiresAt),
  ]);
  return createHmac('sha256', token).update(text).digest('hex');
}

function millionths(amount: Decimal): string {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d{1,6}))?$/.exec(amount) ?? [];
  if (whole === undefined) throw new TypeError(`Not a decimal of up to six places: ${amount}`);
  return BigInt(whole + fraction.padEnd(6, '0')).toString();
}

export const asHeader = (value: object): string =>
  Buffer.from(JSON.stringify(value)).toString('base64');

export function paymentRequired(
  denial: Denial,
  url: string,
  description: string | undefined,
): object {
  const { reason, network, currency, wholesale, payTo, retail } = denial;
  return {
    x402Version: 2,
    error: reason,
    resource: { url, description },
    accepts: [
      {
        scheme: SCHEME,
        network,
        asset: currency,
        amount: millionths(wholesale),
        payTo,
        maxTimeoutSeconds: COMMITMENT_SECONDS,
        // A plug-in is shown nothing but these requirements, and must sign the URL.
        extra: { url, retail },
      },
    ],
  };
}

/** The hold is the commitment's identifier. It is captured only if the delivery succeeds. */
export function paymentResponse({ id, network, wholesale, retail, customer }: Grant): object {
  return {
    success: true,
    transaction: id,
    network,
    payer: customer.user,
    amount: millionths(wholesale),
    extra: { retail },
  };
}

export interface X402Options {
  /** As `startSession` gave it. */
  readonly session: { readonly id: string; readonly token: string };
  /** The most that one request may cost, the home's markup included. */
  readonly maxRetail: Decimal;
}

/** The plug-in with which `@x402/fetch` pays from a Farthing session. */
export class X402Scheme {
  readonly scheme = SCHEME;
  /** The installation that issued the session, which its token names. */
  readonly network: `${string}:${string}`;
  readonly #session: X402Options['session'];
  readonly #maxRetail: string;

  constructor({ session, maxRetail }: X402Options) {
    this.network = `farthing:${Buffer.from(session.token, 'base64url').toString('hex', 1, 9)}`;
    this.#session = session;
    this.#maxRetail = millionths(maxRetail);
  }

  /** Lets the x402 client's own limit, which is in dollars, apply. It must be told of other currencies. */
  findDefaultAsset(asset: string): { asset: string; decimals: number; symbol: string } | undefined {
    return asset === 'USD' ? { asset, decimals: 6, symbol: asset } : undefined;
  }

  async createPaymentPayload(
    x402Version: number,
    {
      payTo,
      asset,
      amount,
      extra,
    }: { payTo: string; asset: string; amount: string; extra: Record<string, unknown> },
  ): Promise<{ x402Version: number; payload: Record<string, unknown> }> {
    const commitment: Commitment = {
      session: this.#session.id,
      number: randomInt(2 ** 48 - 1),
      payTo,
      asset,
      amount,
      maxRetail: this.#maxRetail,
      url: String(extra.url),
      expiresAt: Date.now() + COMMITMENT_SECONDS * 1000,
    };
    return {
      x402Version,
      payload: { ...commitment, signature: commitmentSignature(this.#session.token, commitment) },
    };
  }
}
