import type { IncomingMessage, ServerResponse } from 'node:http';
import { findIdentifier, isMarkup, readableEncodings } from './embedded-identifier.js';
import type { IdentifierCache, KnownIdentifier } from './identifier-cache.js';
import { sendRedirect } from './page.js';
import {
  type Caller,
  callerAt,
  movedToken,
  type PaywallRequest,
  sendTrouble,
  turnAway,
  welcome,
} from './paywall-request.js';
import { type Replacement, screen } from './response-inspector.js';
import { delivers, meter, type Settler } from './response-meter.js';
import type { Customer, Denial, Grant, Outcome, Visit } from './types.js';

/** A document's own terms could change these answers, or the price that they show. */
const ABOUT_THE_PRICE = [
  'payment_required',
  'invalid_token',
  'confirmation_required',
  'credit_exceeded',
  'insufficient_funds',
  'wrong_currency',
];
const MARKUP_PATH = /\.(x?html?|xml)$/i;

const termsNotApplied = {
  status: 502,
  code: 'terms_not_applied',
  detail: "The document's own terms could not be read or applied. Nothing was charged.",
};

/** Permission to serve the response. It has no grant where the seller serves at its own risk. */
export interface Permission {
  readonly granted: true;
  readonly grant?: Grant;
  readonly settler?: Settler;
}

export interface PaidResource extends PaywallRequest {
  readonly resource: string;
  readonly identifiers: IdentifierCache;
  start(visit: Visit, identifier: string | undefined): Promise<Permission | Denial>;
  /** Looks at the start of the content by a request of its own, where the seller can make one. */
  readonly probe?: (customer?: Customer) => Promise<KnownIdentifier>;
  /** For whom the content is looked at before a price is shown: by a probe, or else by producing it. */
  readonly previewsFor?: 'anyone' | 'customers';
  readonly onError?: (error: unknown) => void;
}

export interface Sold {
  readonly customer?: Customer;
  /** Ends when the delivery's outcome has been reported. */
  readonly settled: Promise<void>;
}

/**
 * All that happens around paid content, in the gateway and in a seller's own server. Gives nothing
 * where it has answered the request itself. Otherwise the caller is to write the content.
 *
 * Nobody knows a document's identifier for sure before it is produced. So the visitor is admitted on
 * the terms last seen, and again, before any byte leaves, if the body turns out to have others.
 */
export async function sell(
  request: IncomingMessage,
  response: ServerResponse,
  paidResource: PaidResource,
): Promise<Sold | undefined> {
  return movedToken(response, paidResource)
    ? undefined
    : new Sale(request, response, paidResource).begin();
}

class Sale {
  private readonly caller: Caller;
  private readonly lastSeen: KnownIdentifier | undefined;
  private identifier: string | undefined;
  private pass: Permission | undefined;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly paidResource: PaidResource,
  ) {
    this.caller = callerAt(request, paidResource);
    this.lastSeen = paidResource.identifiers.of(paidResource.resource, paidResource.now);
  }

  async begin(): Promise<Sold | undefined> {
    const { response, paidResource } = this;
    this.keepTheStartReadable();
    const denial = await this.admit(this.lastSeen?.identifier);
    if (denial) {
      const previews = this.previews(denial);
      if (previews && !paidResource.probe) return this.watch(denial);
      const refusal = previews
        ? await this.reconsider(this.preview(), denial)
        : this.refusal(denial);
      refusal?.();
      if (refusal) return undefined;
    }
    welcome(response, this.caller, this.pass?.grant);
    return this.watch();
  }

  /** Takes from the request what would let the customer get a document without its identifier. */
  private keepTheStartReadable(): void {
    const { headers, method } = this.request;
    const { probe, address } = this.paidResource;
    if (headers['accept-encoding'] !== undefined)
      headers['accept-encoding'] = readableEncodings(headers['accept-encoding']);
    const onlyWhole = !probe && (this.lastSeen?.markup ?? MARKUP_PATH.test(address));
    if (onlyWhole || method === 'POST' || headers.range?.includes(',')) delete headers.range;
  }

  private async admit(identifier: string | undefined): Promise<Denial | undefined> {
    const answer = await this.paidResource.start(this.caller.visit, identifier);
    this.identifier = identifier;
    if (!answer.granted) return answer;
    this.pass = answer;
    return undefined;
  }

  private previews({ reason, retail }: Denial): boolean {
    const { previewsFor } = this.paidResource;
    const known = retail !== undefined || reason === 'wrong_currency';
    const entitled = previewsFor === 'anyone' || (previewsFor === 'customers' && known);
    const unseen = !this.lastSeen && this.request.method === 'GET';
    return entitled && unseen && ABOUT_THE_PRICE.includes(reason);
  }

  /** An origin that fails is no reason to withhold the price page. */
  private async preview(): Promise<KnownIdentifier> {
    return (await this.paidResource.probe?.().catch(() => undefined)) ?? { markup: false };
  }

  /** With a denial, the content is produced only to be looked at, unless its own terms admit the visitor. */
  private watch(denial?: Denial): Sold {
    const { response, paidResource } = this;
    const settled = meter(response, {
      finish: (outcome) => this.finish(outcome),
      extend: async () => this.pass?.settler?.extend?.(),
      onError: paidResource.onError,
    });
    screen(response, (body) => {
      if (!delivers(response)) return denial && Promise.resolve(this.refusal(denial));
      const markup = isMarkup(response.getHeader('Content-Type'));
      if (!markup && !denial && this.identifier === undefined) return undefined;
      if (markup && response.statusCode === 206 && !paidResource.probe)
        return this.askForTheWhole();
      return this.reconsider(markup ? this.lookAt(body) : Promise.resolve({ markup }), denial);
    });
    return { customer: this.pass?.grant?.customer, settled };
  }

  private async lookAt(body: AsyncIterable<Buffer>): Promise<KnownIdentifier> {
    const { response, paidResource } = this;
    if (response.statusCode === 206 && paidResource.probe)
      return paidResource.probe(this.pass?.grant?.customer);
    const coding = response.getHeader('Content-Encoding')?.toString();
    return { markup: true, identifier: await findIdentifier(body, coding) };
  }

  /** The handler cannot be run twice, so the request must come again. Its range is then ignored. */
  private async askForTheWhole(): Promise<Replacement> {
    const { response, paidResource, identifier } = this;
    paidResource.identifiers.note(
      paidResource.resource,
      { markup: true, identifier },
      paidResource.now,
    );
    return () => {
      response.removeHeader('PAYMENT-RESPONSE');
      sendRedirect(
        response,
        new URL(`${paidResource.address}${paidResource.query && '?'}${paidResource.query}`).href,
        307,
      );
    };
  }

  /** Applies the terms that a look at the content shows. Gives the answer to send instead, if any. */
  private async reconsider(
    looking: Promise<KnownIdentifier>,
    denial?: Denial,
  ): Promise<Replacement | undefined> {
    const { response, paidResource } = this;
    try {
      const known = await looking;
      // The look may have been cut short, and then shows nothing.
      if (response.destroyed) return () => undefined;
      if (known.identifier !== this.identifier) denial = await this.readmit(known.identifier);
      paidResource.identifiers.note(paidResource.resource, known, paidResource.now);
      return denial && this.refusal(denial);
    } catch (error) {
      paidResource.onError?.(error);
      return () => sendTrouble(response, termsNotApplied);
    }
  }

  private async readmit(identifier: string | undefined): Promise<Denial | undefined> {
    await this.finish({ result: 'failed' });
    const denial = await this.admit(identifier);
    // The meter reported when the customer left, and knew nothing of this hold.
    if (this.response.destroyed) await this.finish({ result: 'failed' });
    else if (!denial) welcome(this.response, this.caller, this.pass?.grant);
    return denial;
  }

  private async finish(outcome: Outcome): Promise<void> {
    const settler = this.pass?.settler;
    this.pass = undefined;
    await settler?.finish(outcome);
  }

  private refusal(denial: Denial): Replacement {
    return () => turnAway(this.response, this.caller, denial, this.paidResource);
  }
}
