import { createHmac, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Consent, Decimal, Visit } from './types.js';

const COOKIE = 'farthing_token';
export const TOKEN_PARAMETER = 'token';
export const CONFIRM_PARAMETER = 'farthing-confirm';

const TOKEN = /^[\w-]{1,512}$/;
const RETAIL = /^\d{1,12}(\.\d{1,6})?$/;
const CONFIRMATION_MS = 10 * 60 * 1000;

/** Takes Farthing's own parameters out of a query, and leaves the rest exactly as it was spelled. */
export function splitQuery(query: string): { rest: string; token?: string; confirmation?: string } {
  const pairs = query.split('&');
  const nameOf = (pair: string) => pair.split('=', 1)[0];
  const valueOf = (name: string) =>
    pairs.findLast((pair) => nameOf(pair) === name)?.slice(name.length + 1);
  const rest = pairs.filter(
    (pair) => nameOf(pair) !== TOKEN_PARAMETER && nameOf(pair) !== CONFIRM_PARAMETER,
  );
  return {
    rest: rest.join('&'),
    token: valueOf(TOKEN_PARAMETER),
    confirmation: valueOf(CONFIRM_PARAMETER),
  };
}

export function withParameter(address: string, name: string, value: string): string {
  const url = new URL(address);
  url.search += `${url.search ? '&' : ''}${name}=${value}`;
  return url.href;
}

/** `Lax` keeps it from images and forms on other sites, and `HttpOnly` from scripts. */
export function tokenCookie(token: string, siteUrl: string): string | undefined {
  const secure = siteUrl.startsWith('https:') ? '; Secure' : '';
  return TOKEN.test(token)
    ? `${COOKIE}=${token}; Path=/; HttpOnly; SameSite=Lax${secure}`
    : undefined;
}

export function tokenInCookie({ cookie = '' }: IncomingHttpHeaders): string | undefined {
  return new RegExp(`(?:^|;)\\s*${COOKIE}=([\\w-]{1,512})(?:;|$)`).exec(cookie)?.[1];
}

/** A browser sends a cookie whoever caused the request, so a cookie alone is no wish to pay. */
function consentOfCookie(headers: IncomingHttpHeaders): Consent {
  const {
    'sec-fetch-site': site,
    'sec-purpose': purpose,
    purpose: olderPurpose,
    referer,
    origin,
  } = headers;
  if (purpose ?? olderPurpose) return 'none';
  if (site !== undefined) return site === 'none' || site === 'same-origin' ? 'first' : 'none';
  // Browsers say nothing of the source over plain HTTP, so there they are always asked.
  return (referer ?? origin) || headers['user-agent']?.startsWith('Mozilla/') ? 'none' : 'any';
}

const confirmationTag = (token: string, url: string, retail: Decimal, at: string): string =>
  createHmac('sha256', token)
    .update(JSON.stringify(['confirm', url, retail, at]))
    .digest('hex');

/** What the button on the price page sends. Only one who has the token can make it. */
export function confirmationOf(token: string, url: string, retail: Decimal, now: number): string {
  return `${retail}_${now}_${confirmationTag(token, url, retail, String(now))}`;
}

function readConfirmation(
  text: string,
  token: string,
  url: string,
  now: number,
): Visit['confirmed'] {
  const [, retail = '', at = '', tag] = /^([\d.]+)_(\d{1,15})_([0-9a-f]{64})$/.exec(text) ?? [];
  if (tag === undefined || !RETAIL.test(retail) || Math.abs(now - Number(at)) > CONFIRMATION_MS)
    return undefined;
  const right = timingSafeEqual(
    Buffer.from(tag),
    Buffer.from(confirmationTag(token, url, retail, at)),
  );
  return right ? { retail, at: new Date(Number(at)).toISOString() } : undefined;
}

/** Reads who asks, and how surely, from a request's headers. */
export function visitOf(
  headers: IncomingHttpHeaders,
  url: string,
  confirmation: string | undefined,
  now: number,
): Visit & { byCookie?: boolean } {
  const { 'payment-signature': payment, 'farthing-confirm': retail, authorization = '' } = headers;
  if (typeof payment === 'string' && payment !== '') return { url, payment };
  const stated = typeof retail === 'string' && RETAIL.test(retail) ? { retail } : undefined;
  const bearer = /^Bearer +([\w-]{1,512})$/i.exec(authorization)?.[1];
  if (bearer !== undefined) return { url, token: bearer, confirmed: stated };

  const token = tokenInCookie(headers);
  if (token === undefined) return { url };
  const consent = consentOfCookie(headers);
  const fromElsewhere = consent === 'none' && headers['sec-fetch-site'] !== undefined;
  const clicked =
    confirmation && !fromElsewhere ? readConfirmation(confirmation, token, url, now) : undefined;
  return {
    url,
    token,
    // One who pressed a button agreed to its price, and to nothing if that is no longer good.
    consent: confirmation === undefined ? consent : 'none',
    confirmed: clicked ?? (consent === 'none' ? undefined : stated),
    byCookie: true,
  };
}
