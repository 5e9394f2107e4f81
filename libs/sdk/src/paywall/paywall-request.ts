import { type IncomingMessage, type ServerResponse, STATUS_CODES } from 'node:http';
import { type Page, priceText, sendPage, sendRedirect } from './page.js';
import type { Denial, Grant, Visit } from './types.js';
import {
  CONFIRM_PARAMETER,
  confirmationOf,
  splitQuery,
  tokenCookie,
  visitOf,
  withParameter,
} from './visit.js';
import { asHeader, paymentRequired, paymentResponse } from './x402.js';

/** Logging in again mends these. */
const SESSION_OVER = ['session_expired', 'session_ended', 'uses_exhausted'];
/** No payment mends these. */
const NOT_ADMITTED = [
  'customer_not_admitted',
  'wrong_currency',
  'home_suspended',
  'address_mismatch',
  'account_closed',
  'owner_suspended',
];

export interface PaywallRequest {
  /** The public address of what is asked for, without its query. */
  readonly address: string;
  readonly query: string;
  readonly clientAddress?: string;
  readonly description?: string;
  readonly now: number;
  /** The request is known not to be the person's own wish, whatever its headers say. */
  readonly unasked?: boolean;
}

const wantsPage = ({ headers }: IncomingMessage): boolean =>
  headers.accept?.includes('text/html') ?? false;

/** Moves a token in the query to a cookie, so that it stays in no address bar, history or log. */
export function movedToken(
  response: ServerResponse,
  { address, query }: Pick<PaywallRequest, 'address' | 'query'>,
): boolean {
  const { token, rest } = splitQuery(query);
  if (token === undefined) return false;
  const cookie = tokenCookie(token, address);
  if (cookie) response.appendHeader('Set-Cookie', cookie);
  sendRedirect(
    response,
    new URL(rest ? `${address}?${rest}` : address).href,
    response.req.method === 'POST' ? 307 : 303,
  );
  return true;
}

export interface Caller {
  readonly visit: Visit;
  readonly byCookie?: boolean;
}

export function callerAt(request: IncomingMessage, paywallRequest: PaywallRequest): Caller {
  const { rest, confirmation } = splitQuery(paywallRequest.query);
  const url = new URL(rest ? `${paywallRequest.address}?${rest}` : paywallRequest.address).href;
  const { byCookie, ...visit } = visitOf(request.headers, url, confirmation, paywallRequest.now);
  return {
    byCookie,
    visit: {
      ...visit,
      ...(byCookie && paywallRequest.unasked && { consent: 'none', confirmed: undefined }),
      address: paywallRequest.clientAddress,
      free: request.method === 'HEAD' || undefined,
    },
  };
}

export function welcome(response: ServerResponse, { visit }: Caller, grant?: Grant): void {
  response.setHeader('Cache-Control', 'private, no-store');
  if (visit.payment && grant?.id)
    response.setHeader('PAYMENT-RESPONSE', asHeader(paymentResponse(grant)));
}

/** Answers with what the visitor can do about a denial. */
export function turnAway(
  response: ServerResponse,
  { visit, byCookie }: Caller,
  answer: Denial,
  paywallRequest: PaywallRequest,
): void {
  const request = response.req;
  response.removeHeader('PAYMENT-RESPONSE');
  if (answer.redirectUrl !== undefined) {
    sendRedirect(response, answer.redirectUrl);
    return;
  }
  if (
    SESSION_OVER.includes(answer.reason) &&
    (byCookie ?? wantsPage(request)) &&
    request.method !== 'POST'
  ) {
    sendRedirect(response, answer.loginUrl);
    return;
  }
  const status = NOT_ADMITTED.includes(answer.reason) ? 403 : 402;
  const requirements =
    status === 402 ? paymentRequired(answer, visit.url, paywallRequest.description) : undefined;
  if (requirements) response.setHeader('PAYMENT-REQUIRED', asHeader(requirements));
  if (wantsPage(request)) {
    sendPage(response, status, pageFor(answer, visit, paywallRequest));
  } else {
    const { reason: code, detail, loginUrl, retail } = answer;
    sendProblem(response, { status, code, detail }, { loginUrl, retail, ...requirements });
  }
}

function pageFor(
  denial: Denial,
  { token, url }: Visit,
  { description, now }: PaywallRequest,
): Page {
  const { reason, currency, wholesale, retail, loginUrl } = denial;
  const page = {
    title: description ?? 'This content has a price',
    price: priceText(retail ?? wholesale, currency),
  };
  if (NOT_ADMITTED.includes(reason)) {
    return {
      title: page.title,
      text: denial.detail,
      links: [{ label: 'Log in with another account', href: loginUrl }],
    };
  }
  if (token === undefined || retail === undefined) {
    const text = 'This is the list price. Log in with your provider to see your own, and to pay.';
    return { ...page, text, links: [{ label: 'Log in', href: loginUrl, main: true }] };
  }
  if (reason !== 'confirmation_required') {
    const short = reason === 'credit_exceeded' || reason === 'insufficient_funds';
    const text = short
      ? 'You have too little left for this. Your provider can add more.'
      : denial.detail;
    return { ...page, text, links: [{ label: 'Go to your provider', href: loginUrl, main: true }] };
  }
  const href = withParameter(url, CONFIRM_PARAMETER, confirmationOf(token, url, retail, now));
  return {
    ...page,
    text: 'You pay only if it is delivered.',
    links: [{ label: `Pay ${page.price}`, href, main: true }],
  };
}

export interface PaywallProblem {
  readonly status: number;
  readonly code: string;
  readonly detail: string;
}

function sendProblem(
  response: ServerResponse,
  { status, code, detail }: PaywallProblem,
  more: object = {},
): void {
  response
    .writeHead(status, { 'Content-Type': 'application/problem+json', 'Cache-Control': 'no-store' })
    .end(
      JSON.stringify({
        type: 'about:blank',
        title: STATUS_CODES[status],
        status,
        code,
        detail,
        ...more,
      }),
    );
}

/** Answers with a failure in place of the content, or breaks the connection if that has begun. */
export function sendTrouble(response: ServerResponse, trouble: PaywallProblem): void {
  if (response.headersSent) {
    response.destroy(new Error(trouble.detail));
    return;
  }
  for (const name of response.getHeaderNames()) {
    if (/^(content-|etag|last-modified|accept-ranges|payment-)/.test(name))
      response.removeHeader(name);
  }
  if (wantsPage(response.req))
    sendPage(response, trouble.status, {
      title: 'This could not be delivered',
      text: trouble.detail,
    });
  else sendProblem(response, trouble);
}
