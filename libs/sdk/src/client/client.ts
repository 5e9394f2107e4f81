import { randomUUID } from 'node:crypto';
import { TOKEN_PARAMETER, withParameter } from '#sdk/paywall';
import { AudienceClient } from './audience.js';
import { AuditClient } from './audit.js';
import { ClearingClient } from './clearing.js';
import { DocumentsClient } from './documents.js';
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
export class FarthingClient {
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
  private readonly http: Transport;

  constructor(options: ClientOptions) {
    this.http = new Transport(options);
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

  // The operator

  admitMember(member: Api.Admission, options?: CallOptions): Promise<Api.IssuedKey> {
    return this.http.post('/v1/members', member, options);
  }

  listMembers(paging?: Api.Paging): Promise<Api.List<Api.Member>> {
    return this.http.get('/v1/members', paging);
  }

  getMember(id: string): Promise<Api.Member> {
    return this.http.get(route`/v1/members/${id}`);
  }

  suspendMember(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/members/${id}/suspension`, {}, options);
  }

  reinstateMember(id: string): Promise<void> {
    return this.http.delete(route`/v1/members/${id}/suspension`);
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

  revokeKey(member: string, keyId: string): Promise<void> {
    return this.http.delete(route`/v1/members/${member}/keys/${keyId}`);
  }

  setRateLimit(member: string, limit: { requestsPerSecond: number }): Promise<void> {
    return this.http.put(route`/v1/members/${member}/rate-limit`, limit);
  }

  liftRateLimit(member: string): Promise<void> {
    return this.http.delete(route`/v1/members/${member}/rate-limit`);
  }

  setTariff(currency: string, tariff: Api.Tariff): Promise<Api.Tariff & { currency: string }> {
    return this.http.put(route`/v1/tariffs/${currency}`, tariff);
  }

  getTariff(currency: string): Promise<Api.Tariff & { currency: string }> {
    return this.http.get(route`/v1/tariffs/${currency}`);
  }

  closePeriod(options?: CallOptions): Promise<Api.Settlement> {
    return this.http.post('/v1/settlements', {}, options);
  }

  getTrialBalance(paging?: Api.Paging): Promise<Api.List<Api.TrialBalance>> {
    return this.http.get('/v1/trial-balance', paging);
  }

  // Any member, and the operator

  listBalances(query?: Api.Paging & { member?: string }): Promise<Api.List<Api.BookBalance>> {
    return this.http.get('/v1/balances', query);
  }

  listSettlements(paging?: Api.Paging): Promise<Api.List<Api.Settlement>> {
    return this.http.get('/v1/settlements', paging);
  }

  getSettlement(id: string): Promise<Api.Statements> {
    return this.http.get(route`/v1/settlements/${id}`);
  }

  getStatementsFile(id: string): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/statements.csv`);
  }

  /** The id `open` gives the lines that are not yet settled. */
  listLines(id: string, query?: Api.Paging & { member?: string }): Promise<Api.List<Api.Line>> {
    return this.http.get(route`/v1/settlements/${id}/lines`, query);
  }

  getLinesFile(id: string, query?: { member?: string }): Promise<string> {
    return this.http.get(route`/v1/settlements/${id}/lines.csv`, query);
  }

  /** Each item gets a charge, or the problem that it met. Send again those with a `status` of 503. */
  chargeBatch(
    items: Api.BatchItem[],
    options?: CallOptions,
  ): Promise<{ items: (Api.Charge | Api.Problem)[] }> {
    return this.http.post('/v1/charges/batch', { items }, options);
  }

  getCharge(id: string): Promise<Api.Charge> {
    return this.http.get(route`/v1/charges/${id}`);
  }

  // A home

  setServiceClass(
    name: string,
    terms: Api.ServiceClass,
  ): Promise<Api.ServiceClass & { name: string }> {
    return this.http.put(route`/v1/service-classes/${name}`, terms);
  }

  listServiceClasses(paging?: Api.Paging): Promise<Api.List<Api.ServiceClass & { name: string }>> {
    return this.http.get('/v1/service-classes', paging);
  }

  setLoginUrl(url: string): Promise<{ url: string }> {
    return this.http.put('/v1/login-url', { url });
  }

  openAccount(account: Api.NewAccount, options?: CallOptions): Promise<Api.Account> {
    return this.http.post('/v1/accounts', account, options);
  }

  listAccounts(query?: Api.Paging & { user?: string }): Promise<Api.List<Api.Account>> {
    return this.http.get('/v1/accounts', query);
  }

  getAccount(id: string): Promise<Api.AccountBalance> {
    return this.http.get(route`/v1/accounts/${id}`);
  }

  topUp(account: string, payment: Api.Payment, options?: CallOptions): Promise<Api.TopUp> {
    return this.http.post(route`/v1/accounts/${account}/top-ups`, payment, options);
  }

  transfer(transfer: Api.NewTransfer, options?: CallOptions): Promise<Api.Transfer> {
    return this.http.post('/v1/transfers', transfer, options);
  }

  listPurchases(
    account: string,
    query?: Api.Paging & { period?: string },
  ): Promise<Api.List<Api.Charge & { session: string; refunded: Api.Decimal }>> {
    return this.http.get(route`/v1/accounts/${account}/purchases`, query);
  }

  startSession(session: Api.NewSession, options?: CallOptions): Promise<Api.SessionToken> {
    return this.http.post('/v1/sessions', session, options);
  }

  listSessions(query?: Api.Paging & { account?: string }): Promise<Api.List<Api.Session>> {
    return this.http.get('/v1/sessions', query);
  }

  getSession(id: string): Promise<Api.Session> {
    return this.http.get(route`/v1/sessions/${id}`);
  }

  renewSession(
    id: string,
    terms: { credit?: Api.Decimal } = {},
    options?: CallOptions,
  ): Promise<Api.SessionToken> {
    return this.http.post(route`/v1/sessions/${id}/renewals`, terms, options);
  }

  endSession(id: string): Promise<void> {
    return this.http.delete(route`/v1/sessions/${id}`);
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

  listCards(paging?: Api.Paging): Promise<Api.List<Api.Card>> {
    return this.http.get('/v1/cards', paging);
  }

  getCard(id: string): Promise<Api.Card & { balance: Api.Decimal; rights: number }> {
    return this.http.get(route`/v1/cards/${id}`);
  }

  topUpCard(id: string, payment: Api.Payment, options?: CallOptions): Promise<Api.TopUp> {
    return this.http.post(route`/v1/cards/${id}/top-ups`, payment, options);
  }

  blockCard(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/cards/${id}/block`, {}, options);
  }

  unblockCard(id: string): Promise<void> {
    return this.http.delete(route`/v1/cards/${id}/block`);
  }

  enrolTerminal(
    terminal: { name: string },
    options?: CallOptions,
  ): Promise<Api.Enrolment & { name: string }> {
    return this.http.post('/v1/terminals', terminal, options);
  }

  listTerminals(paging?: Api.Paging): Promise<Api.List<Api.EnrolledTerminal>> {
    return this.http.get('/v1/terminals', paging);
  }

  revokeTerminal(id: string): Promise<void> {
    return this.http.delete(route`/v1/terminals/${id}`);
  }

  issueVoucher(
    voucher: Api.NewVoucher,
    options?: CallOptions,
  ): Promise<Api.NewVoucher & { id: string; code: string }> {
    return this.http.post('/v1/vouchers', voucher, options);
  }

  getVoucher(id: string): Promise<Api.Voucher> {
    return this.http.get(route`/v1/vouchers/${id}`);
  }

  cancelVoucher(id: string): Promise<void> {
    return this.http.delete(route`/v1/vouchers/${id}`);
  }

  redeemVoucher(
    request: { code: string; user: string },
    options?: CallOptions,
  ): Promise<Omit<Api.TopUp, 'reference'>> {
    return this.http.post('/v1/voucher-redemptions', request, options);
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

  // A seller

  setSites(origins: readonly string[]): Promise<{ origins: string[] }> {
    return this.http.put('/v1/sites', { origins });
  }

  placeHold(hold: Api.NewCharge & { seconds?: number }, options?: CallOptions): Promise<Api.Hold> {
    return this.http.post('/v1/holds', hold, options);
  }

  getHold(id: string): Promise<Api.Hold> {
    return this.http.get(route`/v1/holds/${id}`);
  }

  captureHold(
    id: string,
    part: { price?: Api.Decimal } = {},
    options?: CallOptions,
  ): Promise<Api.Charge> {
    return this.http.post(route`/v1/holds/${id}/capture`, part, options);
  }

  extendHold(
    id: string,
    by: { seconds: number },
    options?: CallOptions,
  ): Promise<{ id: string; expiresAt: string }> {
    return this.http.post(route`/v1/holds/${id}/extensions`, by, options);
  }

  listHolds(account: string, paging: Api.Paging = {}): Promise<Api.List<Api.Hold>> {
    return this.http.get(route`/v1/accounts/${account}/holds`, paging);
  }

  releaseHold(id: string): Promise<void> {
    return this.http.delete(route`/v1/holds/${id}`);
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

  removeContent(id: string): Promise<void> {
    return this.http.delete(route`/v1/contents/${id}`);
  }

  getPrice(content: string): Promise<Api.ContentPrice> {
    return this.http.get(route`/v1/contents/${content}/price`);
  }

  listReferrals(query?: Api.Paging & { content?: string }): Promise<Api.List<Api.Referral>> {
    return this.http.get('/v1/referrals', query);
  }

  startDelivery(
    request: Api.Terms & Api.Visit & { resource: string; identifier?: string },
    options?: CallOptions,
  ): Promise<Api.Grant | Api.Denial> {
    return this.http.post('/v1/deliveries', request, options);
  }

  finishDelivery(
    id: string,
    outcome: Api.Outcome,
    options?: CallOptions,
  ): Promise<{ status: 'charged' | 'redelivered' | 'released'; charge?: string }> {
    return this.http.post(route`/v1/deliveries/${id}/outcome`, outcome, options);
  }

  validateToken(
    request: Api.TokenCredentials &
      Partial<Api.Price> & { identifier?: string; returnUrl?: string },
    options?: CallOptions,
  ): Promise<Api.Validation> {
    return this.http.post('/v1/validations', request, options);
  }

  charge(charge: Api.NewCharge, options?: CallOptions): Promise<Api.Charge> {
    return this.http.post('/v1/charges', charge, options);
  }

  redeliver(
    request: Api.Credentials & Api.Conditions & { charge: string },
    options?: CallOptions,
  ): Promise<Api.Right> {
    return this.http.post('/v1/redeliveries', request, options);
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

  // A card's holder. `Terminal` makes these calls for you.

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

  registerDestination(
    request: { terminal: string; bill: Api.Bill; signature: string },
    options?: CallOptions,
  ): Promise<{ id: string; expiresAt: string }> {
    return this.http.post('/v1/card-registrations', request, options);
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
