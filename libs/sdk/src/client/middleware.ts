import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import {
  type Customer,
  DEFAULT_REDELIVERY_SECONDS,
  IdentifierCache,
  normalPath,
  sell,
  splitQuery,
} from '#sdk/paywall';
import type { FarthingClient } from './client.js';
import { startDelivery } from './delivering.js';
import type { Spool } from './spool.js';
import type { Terms } from './types.js';

export type Offer = Terms & {
  /** Shown on the price page. */
  description?: string;
  /** What is bought. Where absent, the site, the path, and a hash of the method and the query. */
  resource?: string;
  /** For another member's document that has none embedded, such as a PDF. */
  identifier?: string;
};

export interface PaywallOptions<Request> {
  /** With the seller's key. */
  readonly client: FarthingClient;
  /** The origin at which visitors reach this server. It is never taken from a request's `Host` header. */
  readonly site: string;
  /** A function may give nothing, for a request that is free. */
  readonly offer: Offer | ((request: Request) => Offer | undefined | Promise<Offer | undefined>);
  /**
   * Runs the handler for these visitors before they are shown a price, with no `request.customer`,
   * only to read the document's identifier. Set it where the handler serves copies and does no more.
   */
  readonly previewsFor?: 'anyone' | 'customers';
  /** Serves unchecked while Farthing is out of reach, with no `request.customer`, at the seller's risk. */
  readonly spool?: Spool;
  /** For a failure to report a delivery, which comes too late for the framework's own handler. */
  readonly onError?: (error: unknown) => void;
}

/** What a framework knows of a request, and where the handler finds the customer. */
interface Incoming {
  readonly originalUrl?: string;
  readonly ip?: string;
  customer?: Customer;
}

/** The resource goes into the log for ever, and a query can hold anything that a person typed. */
const variantOf = (text: string): string =>
  text && `#${createHash('sha256').update(text).digest('hex').slice(0, 32)}`;

/** Whether the handler may go on. If not, the request has been answered. */
async function pass<Request extends Incoming>(
  { client, site, offer, previewsFor, spool, onError }: PaywallOptions<Request>,
  identifiers: IdentifierCache,
  request: Request,
  raw: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const offered = typeof offer === 'function' ? await offer(request) : offer;
  if (!offered) return true;
  const [, path = '/', query = ''] =
    /^(?:\w+:\/\/[^/]*)?(\/[^?#]*)(?:\?([^#]*))?/.exec(request.originalUrl ?? raw.url ?? '') ?? [];
  const { origin } = new URL(site);
  // What a `POST` buys depends on its body, which is not read here, so it is never free again.
  const reads = raw.method === 'GET' || raw.method === 'HEAD';
  const variant = variantOf(`${reads ? '' : `${raw.method} `}${splitQuery(query).rest}`);
  const { description, resource = origin + normalPath(path) + variant, ...terms } = offered;
  const conditions = { maxSeconds: DEFAULT_REDELIVERY_SECONDS, ...(reads ? {} : { maxCount: 0 }) };

  const sold = await sell(raw, response, {
    address: origin + path,
    query,
    description,
    clientAddress: request.ip ?? raw.socket.remoteAddress,
    now: Date.now(),
    resource,
    identifiers,
    previewsFor,
    onError,
    start: (visit, identifier = terms.identifier) =>
      startDelivery(client, { ...conditions, ...terms, ...visit, resource, identifier }, spool),
  });
  request.customer = sold?.customer;
  return sold !== undefined;
}

/** Middleware for Express or Connect. The handler finds `request.customer`. */
export function expressPaywall<Request extends IncomingMessage & Incoming>(
  options: PaywallOptions<Request>,
) {
  const identifiers = new IdentifierCache();
  return (request: Request, response: ServerResponse, next: (error?: unknown) => void): void => {
    pass(options, identifiers, request, request, response).then((passed) => {
      if (passed) next();
    }, next);
  };
}

/** An `onRequest` hook for Fastify. The handler finds `request.customer`. */
export function fastifyPaywall<Request extends Incoming & { raw: IncomingMessage }>(
  options: PaywallOptions<Request>,
) {
  const identifiers = new IdentifierCache();
  return async (
    request: Request,
    reply: { raw: ServerResponse; hijack(): unknown },
  ): Promise<void> => {
    if (!(await pass(options, identifiers, request, request.raw, reply.raw))) reply.hijack();
  };
}
