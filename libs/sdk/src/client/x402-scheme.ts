import { randomInt } from 'node:crypto';
import {
  type Commitment,
  COMMITMENT_SECONDS,
  commitmentSignature,
  millionths,
  SCHEME,
} from '#sdk/paywall';
import type { Decimal } from './types.js';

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
