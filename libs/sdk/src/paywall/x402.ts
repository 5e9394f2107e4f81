import { createHmac } from 'node:crypto';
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

export function millionths(amount: Decimal): string {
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
