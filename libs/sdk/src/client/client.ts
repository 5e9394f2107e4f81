import { randomUUID } from 'node:crypto';
import { TOKEN_PARAMETER, withParameter } from '#sdk/paywall';
import { AudienceClient } from './audience.js';
import { AuditClient } from './audit.js';
import { ClearingClient } from './clearing.js';
import { DocumentsClient } from './documents.js';
import { CoreMethods } from './generated/methods.js';
import { LicensingClient } from './licensing.js';
import { LookupsClient } from './lookups.js';
import { PayoutsClient } from './payouts.js';
import { PeersClient } from './peers.js';
import { ReportsClient } from './reports.js';
import { ShopClient } from './shop.js';
import { type CallOptions, type ClientOptions, route, Transport } from './transport.js';
import type * as Api from './types.js';
import { WebhooksClient } from './webhooks.js';

/** A typed method for each route. A problem is thrown as a `FarthingError`. */
export class FarthingClient extends CoreMethods {
  readonly shop: ShopClient;
  readonly peers: PeersClient;
  readonly licensing: LicensingClient;
  readonly audience: AudienceClient;
  readonly lookups: LookupsClient;
  readonly clearing: ClearingClient;
  readonly webhooks: WebhooksClient;
  readonly payouts: PayoutsClient;
  readonly documents: DocumentsClient;
  readonly reports: ReportsClient;
  readonly audit: AuditClient;

  constructor(options: ClientOptions) {
    super(new Transport(options));
    this.audit = new AuditClient(this.http);
    this.clearing = new ClearingClient(this.http);
    this.peers = new PeersClient(this.http);
    this.documents = new DocumentsClient(this.http);
    this.reports = new ReportsClient(this.http);
    this.shop = new ShopClient(this.http);
    this.audience = new AudienceClient(this.http);
    this.lookups = new LookupsClient(this.http);
    this.licensing = new LicensingClient(this.http);
    this.webhooks = new WebhooksClient(this.http);
    this.payouts = new PayoutsClient(this.http);
  }

  admitMember(member: Api.Admission, options?: CallOptions): Promise<Api.IssuedKey> {
    return this.http.post('/v1/members', member, options);
  }

  issueKey(member: string, options?: CallOptions): Promise<Api.IssuedKey> {
    return this.http.post(route`/v1/members/${member}/keys`, {}, options);
  }

  rotateKey(
    member: string,
    keyId: string,
    terms: { graceSeconds?: number } = {},
    options?: CallOptions,
  ): Promise<Api.IssuedKey> {
    return this.http.post(route`/v1/members/${member}/keys/${keyId}/rotation`, terms, options);
  }

  /** Each item gets a charge, or the problem that it met. Send again those with a `status` of 503. */
  chargeBatch(
    items: Api.BatchItem[],
    options?: CallOptions,
  ): Promise<{ items: (Api.Charge | Api.Problem)[] }> {
    return this.http.post('/v1/charges/batch', { items }, options);
  }

  setLoginUrl(url: string): Promise<{ url: string }> {
    return this.http.put('/v1/login-url', { url });
  }

  startSession(session: Api.NewSession, options?: CallOptions): Promise<Api.SessionToken> {
    return this.http.post('/v1/sessions', session, options);
  }

  renewSession(
    id: string,
    terms: { credit?: Api.Decimal } = {},
    options?: CallOptions,
  ): Promise<Api.SessionToken> {
    return this.http.post(route`/v1/sessions/${id}/renewals`, terms, options);
  }

  issueCard(card: Api.NewCard, options?: CallOptions): Promise<Api.IssuedCard> {
    return this.http.post('/v1/cards', card, options);
  }

  /** Takes a number of like cards, or a CSV file with a row for each. Gives CSV. */
  issueCardBatch(
    batch: (Api.NewCard & { count: number }) | string | Uint8Array,
    options?: CallOptions,
  ): Promise<string> {
    return this.http.post('/v1/card-batches', batch, options);
  }

  enrolTerminal(
    terminal: { name: string },
    options?: CallOptions,
  ): Promise<Api.Enrolment & { name: string }> {
    return this.http.post('/v1/terminals', terminal, options);
  }

  issueVoucher(
    voucher: Api.NewVoucher,
    options?: CallOptions,
  ): Promise<Api.NewVoucher & { id: string; code: string }> {
    return this.http.post('/v1/vouchers', voucher, options);
  }

  checkReturnUrl(returnUrl: string): Promise<{ url: string }> {
    return this.http.get('/v1/login-return', { returnUrl });
  }

  /**
   * For a home's login page, once it knows its user: starts a session, and gives the address to
   * redirect to. It throws, and starts none, unless `returnUrl` is the gateway's or a registered seller's.
   */
  async finishLogin(
    returnUrl: string,
    session: Api.NewSession,
    options?: CallOptions,
  ): Promise<string> {
    const { url } = await this.checkReturnUrl(returnUrl);
    return withParameter(url, TOKEN_PARAMETER, (await this.startSession(session, options)).token);
  }

  setSites(origins: readonly string[]): Promise<{ origins: string[] }> {
    return this.http.put('/v1/sites', { origins });
  }

  registerContent(content: Api.NewContent, options?: CallOptions): Promise<Api.Content> {
    return this.http.post('/v1/contents', content, options);
  }

  searchContents(query?: Api.Paging & { q?: string }): Promise<Api.List<Api.CountedContent>> {
    return this.http.get('/v1/contents', query);
  }

  getContent(id: string): Promise<Api.CountedContent> {
    return this.http.get(route`/v1/contents/${id}`);
  }

  changeContent(id: string, content: Api.NewContent): Promise<Api.Content> {
    return this.http.put(route`/v1/contents/${id}`, content);
  }

  startDelivery(
    request: Api.Terms & Api.Visit & { resource: string; identifier?: string },
    options?: CallOptions,
  ): Promise<Api.Grant | Api.Denial> {
    return this.http.post('/v1/deliveries', request, options);
  }

  validateToken(
    request: Api.TokenCredentials &
      Partial<Api.Price> & { identifier?: string; returnUrl?: string },
    options?: CallOptions,
  ): Promise<Api.Validation> {
    return this.http.post('/v1/validations', request, options);
  }

  /** Gives every page. They share one idempotency key, so that one bill serves for all. */
  async listRights(
    request: Api.Credentials & Api.Conditions & { resource?: string },
    { idempotencyKey = randomUUID(), signal }: CallOptions = {},
  ): Promise<Api.Right[]> {
    const call = {
      method: 'POST',
      path: '/v1/redelivery-rights',
      body: request,
      idempotencyKey,
      signal,
    } as const;
    const rights: Api.Right[] = [];
    for await (const right of eachItem<Api.Right>((query) => this.http.send({ ...call, query })))
      rights.push(right);
    return rights;
  }

  challengeCard(card: string): Promise<{ challenge: string; expiresAt: string }> {
    return this.http.post('/v1/card-challenges', { card });
  }

  startCardSession(
    proof: { card: string; challenge: string; response: string; guarded?: boolean },
    options?: CallOptions,
  ): Promise<Api.CardSessionKeys> {
    return this.http.post('/v1/card-sessions', proof, options);
  }

  endCardSession(id: string, signature: string): Promise<void> {
    return this.http.post(route`/v1/card-sessions/${id}/end`, { signature });
  }

  transferBetweenCards(request: Api.CardOrder, options?: CallOptions): Promise<Api.CardTransfer> {
    return this.http.post('/v1/card-transfers', request, options);
  }
}

/** Every item of a list, a page at a time: `eachItem((paging) => client.listCards(paging))`. */
export async function* eachItem<Item>(
  list: (paging: Api.Paging) => Promise<Api.List<Item>>,
): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const { items, next } = await list({ cursor, limit: 1000 });
    yield* items;
    cursor = next;
  } while (cursor !== undefined);
}
