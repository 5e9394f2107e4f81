import { WebhooksMethods } from './generated/methods.js';
import type { PublicEventType } from './generated/schemas.js';
import { type CallOptions, route } from './transport.js';
import type { Paging } from './types.js';
import type * as Webhooks from './webhooks.types.js';

/** A member's feed and its webhooks, as `client.webhooks`. */
export class WebhooksClient extends WebhooksMethods {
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

  registerEndpoint(
    terms: Webhooks.Terms,
    options?: CallOptions,
  ): Promise<Webhooks.Terms & { id: string; secret: string }> {
    return this.http.post('/v1/webhook-endpoints', terms, options);
  }

  rotateSecret(
    id: string,
    terms: { graceSeconds?: number } = {},
    options?: CallOptions,
  ): Promise<{ secret: string; graceEndsAt: string }> {
    return this.http.post(route`/v1/webhook-endpoints/${id}/rotation`, terms, options);
  }
}

/** Like comparing a feed event's `type`, but the compiler catches a misspelt one. */
export const isEventOf = (event: { type: string }, ...types: PublicEventType[]): boolean =>
  (types as string[]).includes(event.type);
