import { hash, timingSafeEqual } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import {
  type CallerKind,
  Nothing,
  rateLimited,
  RateLimiter,
  requireShape,
  type RouteAccess,
} from '#api/http';
import {
  type Context,
  fail,
  type Instant,
  invalidField,
  memberContext,
  operatorContext,
  problem,
} from '#kernel/ledger';
import { type Directory, looksLikeApiKey, type Member, type Network } from '#payments/members';
import type { Runtime } from '../runtime.js';

const STRANGER_BURST_SECONDS = 5;
const MAX_IDEMPOTENCY_KEY_LENGTH = 512;

const unauthenticated = problem(
  'unauthenticated',
  401,
  'Send a valid key as Authorization: Bearer KEY.',
);
const suspended = problem('member_suspended', 403, 'This member is suspended, and can only read.');
const notOpen = problem('store_unavailable', 503, 'The stores have not been reached yet.');
const workerOnly = problem(
  'not_found',
  404,
  'This node is a worker, and serves only health and metrics.',
);
const wrongRole = (callers: readonly CallerKind[]) =>
  problem('forbidden', 403, `Only these may call this route: ${callers.join(', ')}.`);

export interface AuthenticationSettings {
  readonly operatorKey?: string;
  readonly strangerRequestsPerSecond: number;
  readonly servesApi: boolean;
}

/** Finds out who is calling and whether they may, before a byte of the body is read. */
export class Authenticator {
  private readonly operatorKeyHash: Buffer | undefined;
  private readonly limiter: RateLimiter;
  private lastNetwork: Network | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly directory: Directory,
    private readonly settings: AuthenticationSettings,
  ) {
    this.operatorKeyHash =
      settings.operatorKey === undefined ? undefined : sha256(settings.operatorKey);
    this.limiter = new RateLimiter(runtime.clock.now);
  }

  /** The context of a request that may go on. Probes need none. */
  async admit(request: FastifyRequest): Promise<Context | undefined> {
    const reads = request.method === 'GET' || request.method === 'HEAD';
    const {
      callers = ['anyone'],
      probe,
      signed,
      takesQuery = reads,
    } = request.routeOptions.config as RouteAccess;
    if (probe) return undefined;
    if (!this.settings.servesApi) fail(workerOnly);
    if (!this.runtime.opened) fail(notOpen);

    const now = this.runtime.clock.now();
    const caller = signed ? undefined : await this.identify(request, now);
    if (!callers.includes('anyone')) this.authorize(caller, callers);

    if (!takesQuery && !request.is404) requireShape(Nothing, request.query);

    const idempotencyKey = request.method === 'POST' ? idempotencyKeyOf(request) : undefined;
    if (caller === 'operator') return { idempotencyKey, ...operatorContext(now, request.id) };
    if (caller) {
      const barred = caller.suspended && !reads ? suspended : undefined;
      // With a key it may be a repeat, and "refused" would be a false answer about money that moved.
      if (barred && idempotencyKey === undefined) fail(barred);
      return { idempotencyKey, barred, ...memberContext(caller.id, now, request.id) };
    }
    return { actor: 'anyone', now, correlationId: request.id, idempotencyKey };
  }

  /** Who a key belonged to when last known. It asks no store, and lets all of a member's keys share one allowance. */
  likelyCaller(authorization: string): string {
    const key = keyIn(authorization);
    const member =
      this.lastNetwork && this.directory.holderOf(this.lastNetwork, key, this.runtime.clock.now());
    return member ? `member ${member.id}` : key;
  }

  private async identify(
    request: FastifyRequest,
    now: Instant,
  ): Promise<Member | 'operator' | undefined> {
    const key = keyIn(request.headers.authorization ?? '');
    if (this.operatorKeyHash && timingSafeEqual(sha256(key), this.operatorKeyHash))
      return 'operator';

    const isApiKey = looksLikeApiKey(key);
    let member = isApiKey
      ? this.directory.holderOf((this.lastNetwork = await this.directory.recent()), key, now)
      : undefined;
    if (!member) {
      const rate = this.settings.strangerRequestsPerSecond;
      this.limit(`address ${request.ip}`, rate, rate * STRANGER_BURST_SECONDS);
      // Another node may have issued the key a moment ago. The limit above bounds this extra read.
      if (isApiKey) member = this.directory.holderOf(await this.directory.current(), key, now);
    }
    const rate = member?.requestsPerSecond;
    if (member && rate !== undefined) this.limit(`member ${member.id}`, rate, rate);
    return member;
  }

  private authorize(caller: Member | 'operator' | undefined, callers: readonly CallerKind[]): void {
    if (!caller) {
      this.runtime.invalidCredentials.count('key');
      fail(unauthenticated);
    }
    const kinds: CallerKind[] = caller === 'operator' ? [caller] : ['member', ...caller.roles];
    if (!kinds.some((kind) => callers.includes(kind))) fail(wrongRole(callers));
  }

  private limit(caller: string, perSecond: number, burst: number): void {
    if (!this.limiter.take(caller, { perSecond, burst })) fail(rateLimited);
  }
}

const keyIn = (authorization: string): string => /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? '';

const sha256 = (text: string): Buffer => hash('sha256', text, 'buffer');

function idempotencyKeyOf(request: FastifyRequest): string | undefined {
  const key = request.headers['idempotency-key'] as string | undefined;
  // An empty key is most likely an unset variable, and ignoring it would leave retries unprotected.
  if (key === '' || (key?.length ?? 0) > MAX_IDEMPOTENCY_KEY_LENGTH) {
    fail(
      invalidField('Idempotency-Key', `must be 1 to ${MAX_IDEMPOTENCY_KEY_LENGTH} characters long`),
    );
  }
  return key;
}
