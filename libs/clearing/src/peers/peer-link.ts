import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { type Shape, shapeFault } from '#api/http';
import { Outbound, OutboundError } from '#api/outbound';
import { Clock, fail, type Problem, problem, timeOf } from '#kernel/ledger';
import { CircuitBreaker } from './circuit-breaker.js';
import { HouseKey } from './house-key.js';
import { Answer, type Envelope, KEY_HEADER, SIGNATURE_HEADER, type Topic } from './wire.shapes.js';

/** A seller is waiting for a relayed call. The others may have to wait for the peer's projections. */
const TIME_LIMITS_MS: Record<Topic, number> = {
  relay: 3000,
  directory: 3000,
  entries: 8000,
  books: 8000,
};
const MAX_REPLY_BYTES = 16 * 1024 * 1024;

export interface Recipient {
  readonly id: string;
  readonly url: string;
  readonly key: string;
}

export const peerUnavailable = (peer: string, why: string): Problem =>
  problem(
    'peer_unavailable',
    503,
    `The clearing house ${peer} ${why}. The request may have taken effect there: send it again with the same Idempotency-Key.`,
  );

export interface Timeouts {
  /** In the place of the topic's time limit. */
  readonly limitMs?: number;
  readonly stop?: AbortSignal;
}

class NoAnswer extends Error {}

/** Signed requests to other houses, and their signed answers. */
@Injectable()
export class PeerLink {
  private readonly breakers = new Map<string, CircuitBreaker>();

  constructor(
    private readonly outbound: Outbound,
    private readonly key: HouseKey,
    private readonly clock: Clock,
  ) {}

  /** A problem that the peer has signed is thrown as this house's own. Anything else is a 503. */
  async ask<Reply extends object>(
    peer: Recipient,
    topic: Topic,
    content: object,
    shape: Shape<Reply>,
    { limitMs = TIME_LIMITS_MS[topic], stop }: Timeouts = {},
  ): Promise<Reply> {
    const late = new AbortController();
    const timer = setTimeout(() => late.abort(), limitMs);
    const signal = stop ? AbortSignal.any([late.signal, stop]) : late.signal;
    const exchange = () => this.exchange(peer, topic, content, signal);
    // Only sellers' requests can pile up. The others are few, and must get through once the link is back.
    const answer = await (topic === 'relay' ? this.breakerFor(peer).run(exchange) : exchange())
      .catch((error: unknown) => fail(peerUnavailable(peer.id, reasonOf(error))))
      .finally(() => clearTimeout(timer));
    if (answer.problem) fail(asOwn(peer.id, answer.problem));
    return shapeFault(shape, answer.content)
      ? fail(peerUnavailable(peer.id, 'gave an answer that is not understood'))
      : (answer.content as Reply);
  }

  private breakerFor({ key, url }: Recipient): CircuitBreaker {
    const name = `${key} ${url}`;
    const breaker = this.breakers.get(name) ?? new CircuitBreaker();
    this.breakers.set(name, breaker);
    return breaker;
  }

  private async exchange(
    { url: base, key: to }: Recipient,
    topic: Topic,
    content: object,
    signal: AbortSignal,
  ): Promise<Answer> {
    const envelope: Envelope = { to, time: timeOf(this.clock.now()), nonce: randomUUID(), content };
    const text = JSON.stringify(envelope);
    const signature = this.key.sign('request', topic, text);
    const request = {
      url: new URL(`${base.replace(/\/$/, '')}/peer/v1/${topic}`),
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        [KEY_HEADER]: this.key.public,
        [SIGNATURE_HEADER]: signature,
      },
      body: Buffer.from(text),
      signal,
    };
    // A kept connection may have been closed just now. Every message is safe to repeat.
    const reply = await this.outbound.send(request).catch((error: unknown) => {
      if (signal.aborted) throw error;
      return this.outbound.send(request);
    });
    const body = await textOf(reply);
    // An answer is bound to its request, so an old one cannot be played again.
    if (
      !this.key.verifies(to, String(reply.headers[SIGNATURE_HEADER]), 'answer', signature, body)
    ) {
      throw new NoAnswer(
        reply.statusCode === 200
          ? 'answered without the signature of its key'
          : `answered with status ${String(reply.statusCode)}`,
      );
    }
    const answer: unknown = JSON.parse(body);
    if (shapeFault(Answer, answer)) throw new NoAnswer('gave an answer that is not understood');
    return answer as Answer;
  }
}

/** A 401 would tell the caller that its key is no good, and a 500 that this house has failed. */
function asOwn(peer: string, signed: Problem): Problem {
  const { status, code } = signed;
  return status === 401 || (status >= 500 && status !== 503)
    ? peerUnavailable(peer, `answered with ${String(status)} ${code}`)
    : signed;
}

async function textOf(reply: IncomingMessage): Promise<string> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const part of reply as AsyncIterable<Buffer>) {
    if ((bytes += part.length) > MAX_REPLY_BYTES) throw new NoAnswer('gave too long an answer');
    parts.push(part);
  }
  return Buffer.concat(parts).toString();
}

function reasonOf(error: unknown): string {
  if (error instanceof NoAnswer) return error.message;
  const forbidden = error instanceof OutboundError && error.kind === 'forbidden';
  return forbidden
    ? 'has a private address that is not in FARTHING_GATEWAY_ALLOW'
    : 'does not answer';
}
