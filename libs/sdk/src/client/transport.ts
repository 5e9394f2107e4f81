import type { ProblemCode } from './generated/problem-codes.js';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

export interface ClientOptions {
  /** One node, or several that serve one ledger. A retry goes to the next. */
  readonly url: string | readonly string[];
  /** The operator's key or a member's. A card terminal needs none. */
  readonly key?: string;
  /** Further tries after no reply, a 429, 502, 503 or 504. 6 where absent. */
  readonly retries?: number;
  /** For each try. 30 s where absent. */
  readonly timeoutMs?: number;
  readonly fetch?: typeof fetch;
}

export interface CallOptions {
  /**
   * Each call makes its own, which covers its own retries. Give one that you have stored to be safe
   * across a crash of your program too.
   */
  readonly idempotencyKey?: string;
  readonly signal?: AbortSignal;
}

export interface Call extends CallOptions {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly path: string;
  readonly query?: object;
  /** An object is sent as JSON, and text or bytes as CSV. */
  readonly body?: object | string;
  /** For text or bytes that are not CSV. */
  readonly type?: string;
}

/** A request, whose lists and objects need not be writable. */
export type Given<Request> = Request extends object
  ? { readonly [Key in keyof Request]: Given<Request[Key]> }
  : Request;

/** What every group of the client's methods has. */
export class Methods {
  constructor(protected readonly http: Transport) {}
}

export class FarthingError extends Error {
  override readonly name = 'FarthingError';
  /** The problem's code, or `no_reply`, `aborted`, or `unexpected_reply` for one that is not Farthing's. */
  readonly code: string;
  readonly status?: number;
  readonly field?: string;
  /** Where to send the customer, for a document that has expired. */
  readonly redirectUrl?: string;

  constructor(
    { message, cause, code, status, field, redirectUrl }: Failure,
    /** The call may have taken effect. Make it again with the same `idempotencyKey` to find out. */
    readonly outcomeUnknown: boolean,
    readonly idempotencyKey?: string,
  ) {
    super(message, { cause });
    this.code = code;
    this.status = status;
    this.field = field;
    this.redirectUrl = redirectUrl;
  }

  /** Like comparing `code`, but the compiler catches a misspelt one. */
  is(...codes: ProblemCode[]): boolean {
    return (codes as string[]).includes(this.code);
  }
}

const RETRIED_STATUSES = [429, 502, 503, 504];
const FIRST_PAUSE_MS = 100;
const MAX_PAUSE_MS = 5000;

/** Sends calls, and repeats those that may succeed. Every try of a `POST` has the same idempotency key. */
export class Transport {
  private readonly urls: readonly string[];
  private node = 0;

  /** Private in earnest, so that logging a client does not print its key. */
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.#options = options;
    this.urls = [options.url].flat().map((url) => new URL(url).href.replace(/\/$/, ''));
    if (this.urls.length === 0) throw new TypeError('url must name at least one node');
  }

  get<Reply>(path: string, query?: object): Promise<Reply> {
    return this.send({ method: 'GET', path, query });
  }

  post<Reply>(path: string, body: object | string, options?: CallOptions): Promise<Reply> {
    return this.send({ ...options, method: 'POST', path, body });
  }

  put<Reply>(path: string, body: object): Promise<Reply> {
    return this.send({ method: 'PUT', path, body });
  }

  delete(path: string): Promise<void> {
    return this.send({ method: 'DELETE', path });
  }

  async send<Reply>(call: Call): Promise<Reply> {
    const { method, signal } = call;
    const idempotencyKey = method === 'POST' ? (call.idempotencyKey ?? randomUUID()) : undefined;
    // Made once and before any try, so that a body which cannot be sent is not taken for a lost reply.
    const request = this.requestOf(call, idempotencyKey);
    let outcomeUnknown = false;

    for (let retries = 0; ; retries++) {
      const node = this.node;
      const answer = await this.attempt(
        `${this.urls[node] ?? ''}${call.path}${queryText(call.query)}`,
        request,
        signal,
      );
      if ('reply' in answer) return answer.reply as Reply;

      const { status, code, pauseMs = 0 } = answer;
      const passing = status === undefined || RETRIED_STATUSES.includes(status);
      // Only an account's own answer settles an earlier try. A 401 or a 429 comes before that is asked.
      const unanswered = status === undefined || status >= 500 || code === 'unexpected_reply';
      outcomeUnknown =
        unanswered ||
        (outcomeUnknown && (passing || status === 401 || code === 'member_suspended'));
      if (!passing || code === 'aborted' || retries >= (this.#options.retries ?? 6)) {
        throw new FarthingError(answer, outcomeUnknown, idempotencyKey);
      }
      if (status !== 429) this.node = (node + 1) % this.urls.length;
      const backoffMs = FIRST_PAUSE_MS * 2 ** retries * (0.5 + Math.random());
      // An abort ends the pause, and the next try reports it.
      await sleep(Math.min(Math.max(backoffMs, pauseMs), MAX_PAUSE_MS), undefined, {
        signal,
      }).catch(() => undefined);
    }
  }

  private requestOf(
    { method, body, type = 'text/csv' }: Call,
    idempotencyKey: string | undefined,
  ): RequestInit {
    const isRaw = typeof body === 'string' || ArrayBuffer.isView(body);
    const headers = new Headers();
    if (this.#options.key !== undefined)
      headers.set('Authorization', `Bearer ${this.#options.key}`);
    if (idempotencyKey !== undefined) headers.set('Idempotency-Key', idempotencyKey);
    if (body !== undefined) headers.set('Content-Type', isRaw ? type : 'application/json');
    // Farthing never redirects, and a key must not follow a proxy that does.
    return {
      method,
      headers,
      body: isRaw ? (body as string | Uint8Array) : JSON.stringify(body),
      redirect: 'manual',
    };
  }

  private async attempt(
    url: string,
    request: RequestInit,
    signal?: AbortSignal,
  ): Promise<{ reply: unknown } | Failure> {
    const { fetch: send = fetch, timeoutMs = 30_000 } = this.#options;
    const timeout = AbortSignal.timeout(timeoutMs);
    try {
      const response = await send(url, {
        ...request,
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
      return answerOf(response, await response.text());
    } catch (cause) {
      if (signal?.aborted) return { code: 'aborted', message: 'The call was aborted', cause };
      return { code: 'no_reply', message: `No reply from ${new URL(url).origin}`, cause };
    }
  }
}

interface Failure {
  readonly code: string;
  readonly message: string;
  readonly status?: number;
  readonly field?: string;
  readonly redirectUrl?: string;
  readonly pauseMs?: number;
  readonly cause?: unknown;
}

function answerOf({ ok, status, headers }: Response, text: string): { reply: unknown } | Failure {
  const type = headers.get('Content-Type') ?? '';
  if (status === 204) return { reply: undefined };
  if (ok && /^(text\/(csv|plain)|application\/xml)/.test(type)) return { reply: text };
  if (ok && type.startsWith('application/json')) return { reply: JSON.parse(text) };

  const pauseMs = Number(headers.get('Retry-After')) * 1000 || 0;
  if (!type.startsWith('application/problem+json')) {
    return {
      status,
      pauseMs,
      code: 'unexpected_reply',
      message: `The reply, with status ${status}, is not Farthing's`,
    };
  }
  const { code, detail, field, redirectUrl } = JSON.parse(text) as {
    code: string;
    detail: string;
    field?: string;
    redirectUrl?: string;
  };
  return { status, pauseMs, code, field, redirectUrl, message: detail };
}

function queryText(query: object = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const parameters = new URLSearchParams(
    given.map(([name, value]): [string, string] => [name, String(value)]),
  );
  return given.length > 0 ? `?${parameters.toString()}` : '';
}

/** A path in which each value is one segment, whatever it holds. */
export function route(parts: TemplateStringsArray, ...values: string[]): string {
  // A URL drops these segments, and the call would reach another route.
  const lost = values.find((value) => /^\.{0,2}$/.test(value));
  if (lost !== undefined) throw new TypeError(`"${lost}" is not an id`);
  return String.raw(parts, ...values.map(encodeURIComponent));
}
