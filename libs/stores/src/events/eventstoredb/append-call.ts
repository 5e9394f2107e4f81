import { randomUUID } from 'node:crypto';
import type { ClientDuplexStream } from '@grpc/grpc-js';
import { failureOf, unavailable } from './failures.js';
import { type AppendReply, type AppendRequest, shared } from './protocol.js';

interface Waiting {
  readonly resolve: (reply: AppendReply) => void;
  readonly reject: (error: Error) => void;
}

/**
 * One `batchAppend` call, which all appends on a connection share. The client's own wrapper of it
 * has four faults, and each is kept out:
 *
 * - It has no deadline. `Link` times every append.
 * - It remembers a failed discovery. This call ends with its connection, and the next starts afresh.
 * - A bad event id breaks the call for everyone. `appendRequest` lets none through, and a reply
 *   that nobody waits for is dropped.
 * - Its waiting appends are global, so one server's death fails another's. These belong to the call.
 */
export class AppendCall {
  private readonly waiting = new Map<string, Waiting>();
  private failure: Error | undefined;

  constructor(
    private readonly call: ClientDuplexStream<AppendRequest, AppendReply>,
    private readonly onEnd: () => void,
  ) {
    call.on('data', (reply: AppendReply) => this.deliver(reply));
    call.on('error', (error) => this.end(failureOf(error)));
    // A server that shuts down can end the call with no error, and with appends unanswered.
    call.on('end', () => setImmediate(() => this.end(unavailable('it ended the append call'))));
  }

  send(request: AppendRequest): Promise<AppendReply> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      // New for each sending, so that a reply can answer no append but its own.
      const correlationId = randomUUID();
      this.waiting.set(correlationId, { resolve, reject });
      // What is buffered here has a bound: the first timeout takes the connection out of use.
      this.call.write(request.setCorrelationId(new shared.UUID().setString(correlationId)));
    });
  }

  private deliver(reply: AppendReply): void {
    const correlationId = reply.getCorrelationId()?.getString() ?? '';
    this.waiting.get(correlationId)?.resolve(reply);
    this.waiting.delete(correlationId);
  }

  private end(failure: Error): void {
    if (this.failure) return;
    this.failure = failure;
    for (const { reject } of this.waiting.values()) reject(failure);
    this.waiting.clear();
    this.onEnd();
  }
}
