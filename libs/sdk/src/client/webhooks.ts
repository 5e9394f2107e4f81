import { type CallOptions, route, type Transport } from './transport.js';
import type { List, Paging } from './types.js';
import type * as Webhooks from './webhooks.types.js';

/** A member's feed and its webhooks, as `client.webhooks`. */
export class WebhooksClient {
  constructor(private readonly http: Transport) {}

  /** Only the operator must name the `member`. */
  readFeed({
    type,
    ...query
  }: Paging & {
    type?: string | readonly string[];
    member?: string;
  } = {}): Promise<Webhooks.FeedPage> {
    return this.http.get('/v1/feed', { ...query, type: type && [type].flat().join(',') });
  }

  getFeedEvent(id: string, query?: { member?: string }): Promise<Webhooks.FeedEvent> {
    return this.http.get(route`/v1/feed/${id}`, query);
  }

  registerEndpoint(
    terms: Webhooks.Terms,
    options?: CallOptions,
  ): Promise<Webhooks.Terms & { id: string; secret: string }> {
    return this.http.post('/v1/webhook-endpoints', terms, options);
  }

  listEndpoints(paging?: Paging): Promise<List<Webhooks.Endpoint>> {
    return this.http.get('/v1/webhook-endpoints', paging);
  }

  getEndpoint(id: string): Promise<Webhooks.Endpoint> {
    return this.http.get(route`/v1/webhook-endpoints/${id}`);
  }

  changeEndpoint(id: string, terms: Webhooks.Terms): Promise<Webhooks.Endpoint> {
    return this.http.put(route`/v1/webhook-endpoints/${id}`, terms);
  }

  removeEndpoint(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}`);
  }

  pauseEndpoint(id: string, options?: CallOptions): Promise<void> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/pause`, {}, options);
  }

  /** Paused or not, all that waits is sent at once. */
  resumeEndpoint(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}/pause`);
  }

  rotateSecret(
    id: string,
    terms: { graceSeconds?: number } = {},
    options?: CallOptions,
  ): Promise<{ secret: string; graceEndsAt: string }> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/rotation`, terms, options);
  }

  listDeliveries(
    id: string,
    query?: Paging & { status?: Webhooks.Delivery['status'] },
  ): Promise<List<Webhooks.Delivery>> {
    return this.http.get(route`/v1/webhook-endpoints/${id}/deliveries`, query);
  }

  getDelivery(id: string, event: string): Promise<Webhooks.Delivery> {
    return this.http.get(route`/v1/webhook-endpoints/${id}/deliveries/${event}`);
  }

  replay(
    id: string,
    what: { event: string } | Webhooks.Span,
    options?: CallOptions,
  ): Promise<void> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/replay`, what, options);
  }

  cancelReplay(id: string): Promise<void> {
    return this.http.delete(route`/v1/webhook-endpoints/${id}/replay`);
  }
}
