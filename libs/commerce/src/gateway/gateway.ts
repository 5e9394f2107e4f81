import { hash, randomInt } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { MAX_URL_LENGTH, message, PublicUrl } from '#api/http';
import { Outbound } from '#api/outbound';
import {
  Clock,
  type Context,
  fail,
  FairShare,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  problem,
} from '#kernel/ledger';
import { ExtendHold } from '#payments/charges';
import { Directory } from '#payments/members';
import {
  type Customer,
  type Denial,
  HOLD_SECONDS,
  IdentifierCache,
  meter,
  movedToken,
  normalPath,
  type Permission,
  sell,
  sendRedirect,
  sendTrouble,
  type Settler,
  type Sold,
  splitQuery,
  type Visit,
} from '#sdk/paywall';
import { Vault } from '#stores/vault';
import {
  type Access,
  type Content,
  ContentAccessed,
  contentNotFound,
  contentSlice,
  contentStream,
} from './content.js';
import { FinishDelivery } from './finish-delivery.js';
import {
  fetchFromOrigin,
  type Fetching,
  headersForOrigin,
  identityHeaders,
  VIA,
} from './origin.js';
import { probe } from './probe.js';
import { linkTo } from './registration.js';
import { relay, replyProblem, troubleOf } from './relay.js';
import { comesFromOtherContent } from './sandbox.js';
import { StartDelivery } from './start-delivery.js';
import { pathWithin, targetOf } from './target.js';

/** As for members and tariffs, a change holds on every node within a second. */
const CONTENT_MAX_AGE_MS = 500;
const MAX_DELIVERIES = 5000;
const ACCESS_STREAMS = 16;

const contentUnavailable = problem(
  'content_unavailable',
  403,
  'This content is not on offer just now.',
);
const overloaded = problem('overloaded', 503, 'Too many deliveries are under way. Try again.');
const wrongMethod = (method: string) =>
  problem('method_not_allowed', 405, `This content takes ${method}.`);

/** One request to `/c/{id}`. */
export interface Call {
  readonly context: Context;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly clientAddress: string;
  readonly body?: Buffer;
}

interface Asked extends Call {
  readonly content: Content;
  readonly target: URL;
  /** What follows the content's id, and the query, both as they were spelled. */
  readonly path: string;
  readonly query: string;
}

/** Sells what an unmodified web server serves: it admits the customer, fetches, streams, and then charges. */
@Injectable()
export class Gateway implements OnApplicationShutdown {
  private readonly underWay = new Set<Promise<void>>();
  private readonly identifiers = new IdentifierCache();
  /** By seller, so that one slow origin cannot take them all. */
  private readonly deliveries = new FairShare(MAX_DELIVERIES);
  /** Anonymous accesses of one content go to several streams, so that nodes seldom contend for one. */
  private readonly accessStream = randomInt(ACCESS_STREAMS);

  constructor(
    private readonly commands: CommandBus,
    private readonly ledger: Ledger,
    private readonly directory: Directory,
    private readonly identity: Identity,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly publicUrl: PublicUrl,
    private readonly clock: Clock,
  ) {}

  /** It throws only before it has begun to answer. */
  async serve(call: Call): Promise<void> {
    const serving = this.resolve(call).then((asked) =>
      this.deliveries.during(asked.content.seller, overloaded, () => this.answer(asked)),
    );
    this.underWay.add(serving);
    await serving.finally(() => this.underWay.delete(serving));
  }

  /** Deliveries that the shutdown has cut still settle their holds. */
  async onApplicationShutdown(): Promise<void> {
    await Promise.allSettled(this.underWay);
  }

  private async resolve(call: Call): Promise<Asked> {
    const { url = '', method, headers } = call.request;
    if (url.length > MAX_URL_LENGTH / 4)
      fail(
        invalidField(
          'path',
          `must be at most ${MAX_URL_LENGTH / 4} characters long, with its query`,
        ),
      );
    if (headers.via?.includes(VIA))
      fail(invalidField('Via', 'shows that the gateway is fetching from itself'));
    const [, id = '', path = '', query = ''] = /^\/c\/([^/?]+)([^?]*)\??(.*)$/s.exec(url) ?? [];
    const content =
      (await this.ledger.readRecent(contentStream(id), contentSlice, CONTENT_MAX_AGE_MS)) ??
      fail(contentNotFound);

    const { members } = await this.directory.recent();
    if (
      [content.seller, content.payee ?? content.seller].some((each) => members.get(each)?.suspended)
    )
      fail(contentUnavailable);
    if (method !== content.method && !(method === 'HEAD' && content.method === 'GET')) {
      call.response.setHeader('Allow', content.method === 'GET' ? 'GET, HEAD' : content.method);
      fail(wrongMethod(content.method));
    }
    const passed = splitQuery(query)
      .rest.split('&')
      .filter((pair) => content.access !== 'redirect' || !pair.startsWith('ref='));
    const target = targetOf(content, path, passed.join('&'));
    if (target) return { ...call, content, target, path, query };
    return fail(
      content.prefix ? invalidField('path', 'must stay under the content') : contentNotFound,
    );
  }

  private async answer(asked: Asked): Promise<void> {
    const { content, request, response, path, query } = asked;
    const place = { address: this.publicUrl.of(`/c/${content.id}${path}`), query };
    if (movedToken(response, place)) return;
    if (content.access === 'redirect') return this.redirect(asked);
    if (content.prefix && path === '' && request.headers.accept?.includes('text/html')) {
      // The page's relative links work only from below the slash.
      sendRedirect(response, new URL(`${place.address}/${query && '?'}${query}`).href, 307);
      return;
    }
    const secrets = content.secrets
      ? await this.vault.get<Record<string, string>>(content.secrets.entry)
      : {};
    if (!secrets) fail(contentUnavailable);
    if (content.access === 'public') {
      const finish: Settler['finish'] = async ({ result }) =>
        result === 'complete' && this.count(asked, { kind: 'public' });
      return this.deliver(asked, secrets, { settled: meter(response, { finish }) });
    }

    const resource = this.resourceOf(asked);
    const sold = await sell(request, response, {
      ...place,
      clientAddress: asked.clientAddress,
      description: content.description,
      now: asked.context.now,
      unasked: comesFromOtherContent(request, this.publicUrl),
      // A registration can be pointed at another document.
      resource: `${resource} ${content.url}`,
      identifiers: this.identifiers,
      start: (visit, identifier) => this.start(asked, { ...visit, resource, identifier }),
      probe: (customer) => probe(this.outbound, this.fetching(asked, secrets, customer)),
      // Under a prefix strangers could make the origin work for any number of paths.
      previewsFor: content.prefix ? 'customers' : 'anyone',
    });
    if (!sold) return;
    // No other site may use what this customer has paid for, even as a script or an image.
    response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
    return this.deliver(asked, secrets, sold);
  }

  private async start(
    { content, context: { correlationId } }: Asked,
    visit: Visit & { resource: string; identifier?: string },
  ): Promise<Permission | Denial> {
    const context = (): MemberContext => ({
      actor: 'anyone',
      member: content.seller,
      now: this.clock.now(),
      correlationId,
    });
    const request = { ...content, currency: content.currency as string, ...visit };
    const grant = await this.commands.execute(
      new StartDelivery(context(), request, { content: content.id, payee: content.payee }),
    );
    if (!grant.granted) return grant;
    const { id } = grant;
    const settler: Settler = {
      finish: async (outcome) =>
        id &&
        this.commands.execute(message(FinishDelivery, { context: context(), id, ...outcome })),
      extend: async () =>
        id &&
        this.commands.execute(
          message(ExtendHold, { context: context(), id, seconds: HOLD_SECONDS }),
        ),
    };
    return { granted: true, grant, settler };
  }

  private fetching(
    { content, request, target, body }: Asked,
    secrets: Record<string, string>,
    customer?: Customer,
  ): Omit<Fetching, 'signal'> {
    return {
      url: target,
      method: request.method as string,
      headers: headersForOrigin(request.headers),
      confidential: { ...secrets, ...(customer && identityHeaders(customer)) },
      body,
      handOver: (location) => {
        // An x402 payment names its URL and works once, so its payer could not follow.
        if (request.headers['payment-signature']) return undefined;
        const rest = pathWithin(content, location);
        return rest === undefined ? undefined : linkTo(content, this.publicUrl) + rest;
      },
    };
  }

  private async deliver(
    asked: Asked,
    secrets: Record<string, string>,
    { customer, settled }: Sold,
  ): Promise<void> {
    const { response } = asked;
    const left = new AbortController();
    const abort = (): void => left.abort();
    response.once('close', abort);
    try {
      const reply = await fetchFromOrigin(this.outbound, {
        ...this.fetching(asked, secrets, customer),
        signal: left.signal,
      }).finally(() => response.off('close', abort));

      if ('redirect' in reply) {
        response.removeHeader('PAYMENT-RESPONSE');
        sendRedirect(response, reply.redirect, 302);
      } else {
        const trouble = replyProblem(reply);
        if (trouble) reply.destroy();
        if (trouble) sendTrouble(response, trouble);
        else await relay(reply, response, this.outbound.timeoutMs);
      }
    } catch (error) {
      if (!response.destroyed) sendTrouble(response, troubleOf(error));
    }
    await settled;
  }

  private async redirect(asked: Asked): Promise<void> {
    const named = new URLSearchParams(asked.query).get('ref') ?? '';
    const referrer = (await this.directory.recent()).members.has(named) ? named : undefined;
    if (asked.request.method !== 'HEAD') await this.count(asked, { kind: 'redirect', referrer });
    sendRedirect(asked.response, asked.target.href, 302);
  }

  private count(
    { content, context: { correlationId } }: Asked,
    access: Pick<Access, 'kind' | 'referrer'>,
  ): Promise<unknown> {
    const context = { actor: 'anyone', now: this.clock.now(), correlationId };
    const event = ContentAccessed({ content: content.id, seller: content.seller, ...access });
    return this.ledger.ensure(`accesses-${content.id}.${this.accessStream}`, context, () => [
      event,
    ]);
  }

  /** A query or a body tells one purchase from another, but may be personal, so the log gets a keyed hash. */
  private resourceOf({ content, target, path, body }: Asked): string {
    const query = target.search === new URL(content.url).search ? '' : target.search;
    const variant =
      query || body?.length
        ? `#${this.identity.derive('var', query, hash('sha256', body ?? ''))}`
        : '';
    return `/c/${content.id}${content.prefix ? normalPath(path) || '/' : ''}${variant}`;
  }
}
