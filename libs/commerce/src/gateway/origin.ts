import type { IncomingHttpHeaders, IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import { type Outbound, OutboundError, type OutboundRequest } from '#api/outbound';
import type { Customer } from '#sdk/paywall';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Common servers refuse a header of 8 KiB. */
const MAX_PREFERENCES_LENGTH = 6000;

export const VIA = '1.1 farthing';

/** Lists of what may cross, so that no cookie, credential or forged identity can in either direction. */
const TO_ORIGIN = [
  'accept',
  'accept-encoding',
  'accept-language',
  'content-type',
  'if-match',
  'if-modified-since',
  'if-none-match',
  'if-range',
  'if-unmodified-since',
];
const TO_CUSTOMER = [
  'accept-ranges',
  'content-disposition',
  'content-encoding',
  'content-language',
  'content-length',
  'content-range',
  'content-type',
  'etag',
  'last-modified',
];

const only = (names: readonly string[], headers: IncomingHttpHeaders): Record<string, string> =>
  Object.fromEntries(
    names.flatMap((name) => (typeof headers[name] === 'string' ? [[name, headers[name]]] : [])),
  );

export const headersForCustomer = (headers: IncomingHttpHeaders): Record<string, string> =>
  only(TO_CUSTOMER, headers);

export function headersForOrigin(headers: IncomingHttpHeaders): OutgoingHttpHeaders {
  // A reply with several ranges does not show the content's size, which the rule for leaving needs.
  const range = /^bytes=\d*-\d*$/.test(headers.range ?? '') ? { range: headers.range } : {};
  return { ...only(TO_ORIGIN, headers), ...range, 'user-agent': 'Farthing', via: VIA };
}

export function identityHeaders({
  user,
  home,
  serviceClass,
  preferences,
}: Customer): OutgoingHttpHeaders {
  const json = JSON.stringify(preferences).replace(
    /[^ -~]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return {
    'farthing-user': user,
    'farthing-home': home,
    'farthing-service-class': serviceClass,
    ...(json.length <= MAX_PREFERENCES_LENGTH ? { 'farthing-preferences': json } : {}),
  };
}

export interface Fetching extends OutboundRequest {
  /** The seller's secrets and the customer's identity. They go to the registered origin and no other. */
  readonly confidential: OutgoingHttpHeaders;
  /** Where the customer should be sent for a redirect, if the gateway is not to follow it. */
  handOver(location: URL): string | undefined;
}

/** Fetches from an origin. Each redirect is a new request, and so meets the address rule anew. */
export async function fetchFromOrigin(
  outbound: Outbound,
  fetching: Fetching,
): Promise<IncomingMessage | { redirect: string }> {
  let { url, method, body } = fetching;
  let trusted = true;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const headers = { ...fetching.headers, ...(trusted ? fetching.confidential : {}) };
    const reply = await outbound.send({ url, method, headers, body, signal: fetching.signal });
    const {
      statusCode = 0,
      headers: { location },
    } = reply;
    if (!REDIRECTS.includes(statusCode) || location === undefined) return reply;

    reply.destroy();
    if (!URL.canParse(location, url.href)) break;
    const next = new URL(location, url);
    const redirect = trusted && method !== 'POST' ? fetching.handOver(next) : undefined;
    if (redirect !== undefined) return { redirect };
    // Once it has been elsewhere, that other server chooses the path, and so the secrets stay behind.
    trusted &&= next.origin === url.origin;
    if (method === 'POST' && statusCode < 307) [method, body] = ['GET', undefined];
    url = next;
  }
  throw new OutboundError('failed');
}
