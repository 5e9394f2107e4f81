import type { IncomingMessage } from 'node:http';
import { finished } from 'node:stream';
import { type Outbound, OutboundError } from '#api/outbound';
import type { Instant } from '#kernel/ledger';
import type { PublicEvent } from '../feed/feed.projection.js';
import type { Answer } from './round.js';
import { signedHeaders } from './signature.js';

const MAX_REPLY_BYTES = 64 * 1024;
const BUSY_STATUSES = [429, 503];

export interface Target {
  readonly url: URL;
  readonly secrets: readonly string[];
}

/** One signed request. Only the reply's status counts: a redirect is a failure like any other. */
export async function post(
  outbound: Outbound,
  { url, secrets }: Target,
  event: PublicEvent,
  now: Instant,
  signal: AbortSignal,
): Promise<Answer> {
  const body = Buffer.from(JSON.stringify(event));
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'Farthing',
    ...signedHeaders(event.id, body, secrets, now),
  };
  try {
    const reply = await outbound.send({ url, method: 'POST', headers, body, signal });
    await discardBody(reply, outbound.timeoutMs);
    return { status: reply.statusCode, retryAfterSeconds: retryAfter(reply, now) };
  } catch (error) {
    if (error instanceof OutboundError) return { error: error.kind };
    throw error;
  }
}

/** Reading to the end lets the connection be used again. No byte is kept: it could be anything. */
function discardBody(reply: IncomingMessage, limitMs: number): Promise<void> {
  return new Promise((resolve) => {
    let bytes = 0;
    const timer = setTimeout(() => reply.destroy(), limitMs);
    reply.on('data', ({ length }: Buffer) => {
      bytes += length;
      if (bytes > MAX_REPLY_BYTES) reply.destroy();
    });
    finished(reply, () => {
      clearTimeout(timer);
      resolve();
    });
  });
}

function retryAfter(
  { statusCode = 0, headers }: IncomingMessage,
  now: Instant,
): number | undefined {
  const text = headers['retry-after'];
  if (text === undefined || !BUSY_STATUSES.includes(statusCode)) return undefined;
  const seconds = /^\d+$/.test(text) ? Number(text) : (Date.parse(text) - now) / 1000;
  return seconds > 0 ? Math.ceil(seconds) : undefined;
}
