import { lookup } from 'node:dns';
import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import type { AddressRule } from './address-rule.js';

const IDLE_CONNECTION_MS = 4000;

export class OutboundError extends Error {
  override readonly name = 'OutboundError';

  constructor(
    readonly kind: 'forbidden' | 'timeout' | 'failed',
    options?: ErrorOptions,
  ) {
    super(`An outbound request ended: ${kind}`, options);
  }
}

export interface OutboundRequest {
  readonly url: URL;
  readonly method: string;
  readonly headers: OutgoingHttpHeaders;
  readonly body?: Buffer;
  readonly signal?: AbortSignal;
}

/** The one way out to an address that a member chose. It follows no redirect by itself. */
export class Outbound {
  private readonly agents = {
    'http:': new http.Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS }),
    'https:': new https.Agent({ keepAlive: true, timeout: IDLE_CONNECTION_MS }),
  };

  constructor(
    readonly rule: AddressRule,
    /** For the head of a reply to come, and then for each part of its body. */
    readonly timeoutMs: number,
  ) {}

  /** Gives the reply once its head has come. The caller reads or destroys the body. */
  send(request: OutboundRequest, mayResend = true): Promise<IncomingMessage> {
    const { url, method, headers, body, signal } = request;
    const { protocol } = url;
    // Node does no look-up for a host that is an address, so that case is judged here.
    if (
      (protocol !== 'http:' && protocol !== 'https:') ||
      url.username ||
      url.password ||
      !this.rule.mayAllow(url)
    ) {
      return Promise.reject(new OutboundError('forbidden'));
    }
    return new Promise((resolve, reject) => {
      const options = {
        method,
        headers,
        signal,
        agent: this.agents[protocol],
        lookup: this.checkedLookup(url),
      };
      const sending = (protocol === 'https:' ? https : http).request(url, options);
      const timer = setTimeout(() => sending.destroy(new OutboundError('timeout')), this.timeoutMs);
      let answered = false;
      sending.on('response', (reply) => {
        answered = true;
        clearTimeout(timer);
        // An error before the caller starts to read must not end the process. Reading still throws it.
        resolve(reply.on('error', () => undefined));
      });
      sending.on('close', () => {
        clearTimeout(timer);
        // A reply that switches protocols closes the request with neither a response nor an error.
        reject(new OutboundError('failed'));
      });
      sending.on('error', (error: NodeJS.ErrnoException) => {
        // The other side closed a kept connection just as it was used again.
        const stale = !answered && sending.reusedSocket && error.code === 'ECONNRESET';
        if (stale && mayResend && method !== 'POST') resolve(this.send(request, false));
        else
          reject(
            error instanceof OutboundError ? error : new OutboundError('failed', { cause: error }),
          );
      });
      sending.end(body);
    });
  }

  close(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
  }

  /** The connection goes to the very addresses that were judged, so a name cannot change in between. */
  private checkedLookup(url: URL): LookupFunction {
    return (hostname, options, callback) => {
      lookup(hostname, { ...options, all: true }, (error, found) => {
        const allowed = error ? [] : found.filter(({ address }) => this.rule.allows(url, address));
        const [first] = allowed;
        if (!first) callback(error ?? new OutboundError('forbidden'), '');
        else if (options.all) callback(null, allowed);
        else callback(null, first.address, first.family);
      });
    };
  }
}
