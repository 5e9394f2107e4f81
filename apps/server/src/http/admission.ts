import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { RouteAccess } from '#api/http';
import { type Problem, ProblemError } from '#kernel/ledger';
import { Allowance } from './allowance.js';
import { limitConnections } from './connections.js';
import { MAX_BODY_BYTES } from './json-body.js';
import { sendProblem } from './problem-filter.js';

const MIB = 2 ** 20;
/** Bodies up to this size are bounded by their number, so that large ones cannot crowd them out. */
const SMALL_BODY_BYTES = 2048;
/** A reply this small costs less than the connection on which it waits. */
const SMALL_REPLY_BYTES = 16_384;
const SWEEP_MS = 100;
const PATIENCE_MS = 30_000;

export interface AdmissionSettings {
  readonly maxRequests: number;
  readonly maxConnections: number;
  /** For a caller that reads nothing of its reply, and for work whose caller has left. */
  readonly patienceMs?: number;
}

/** Each kind of request has room of its own, so that a flood of one kind leaves the others be. */
const allowancesFor = (requests: number) => ({
  commands: new Allowance({ requests, bytes: 8 * MIB }),
  // A waiting query polls its projection's checkpoint, and its reply can be large.
  queries: new Allowance({ requests: requests / 4, bytes: 8 * MIB }),
  keyless: new Allowance({ requests, bytes: 8 * MIB }),
  // They last as long as a download. Half of this is the gateway's own limit, for one proxy.
  deliveries: new Allowance({ requests: 10_000, bytes: 64 * MIB }),
  probes: new Allowance({ requests: 256, bytes: 8 * MIB }),
});

type Kind = keyof ReturnType<typeof allowancesFor>;

/** The room that one request holds. */
interface Ticket {
  readonly kind: Kind;
  readonly caller: string;
  readonly socket: Socket;
  readonly reply: FastifyReply;
  bytes: number;
  /** Its body declares no length, and so takes room as it arrives. */
  readonly metered: boolean;
  watched: boolean;
  abandonedAt: number;
}

/**
 * Bounds what is under way, and turns the rest away at once. Call it before adding any other hook:
 * it asks no store and reads no body, so a refusal is as quick when everything else has stalled.
 */
export function controlAdmission(
  fastify: FastifyInstance,
  settings: AdmissionSettings,
  onProblem: (code: string) => void,
  callerOf: (authorization: string) => string = (authorization) => authorization,
): void {
  const admission = new Admission(settings, callerOf);
  fastify.addHook('onRequest', (request, reply, done) => {
    const refusal = admission.admit(request, reply);
    if (!refusal) {
      done();
      return;
    }
    onProblem(refusal.code);
    sendProblem(reply.header('X-Correlation-Id', request.id), refusal);
  });
  fastify.addHook('preParsing', (request, _, body, done) =>
    done(null, admission.meter(request, body)),
  );
  limitConnections(fastify.server, settings.maxConnections, () => admission.sockets(), onProblem);
  const sweeping = setInterval(() => admission.sweep(), SWEEP_MS).unref();
  fastify.addHook('onClose', async () => clearInterval(sweeping));
}

class Admission {
  private readonly allowances: Record<Kind, Allowance>;
  private readonly patienceMs: number;
  private readonly tickets = new Map<FastifyRequest, Ticket>();

  constructor(
    { maxRequests, patienceMs = PATIENCE_MS }: AdmissionSettings,
    private readonly callerOf: (authorization: string) => string,
  ) {
    this.allowances = allowancesFor(maxRequests);
    this.patienceMs = patienceMs;
  }

  admit(request: FastifyRequest, reply: FastifyReply): Problem | undefined {
    const { url, config } = request.routeOptions;
    // It waits for nothing, and a refusal would get a healthy process restarted.
    if (url === '/health/live') return undefined;
    const access = config as RouteAccess;
    const { headers, socket } = request.raw;
    const kind = kindOf(request.method, url, access);
    // The key is not checked yet, since that can wait on a store. A false one soon gets its 401.
    const keyed = kind === 'commands' || kind === 'queries';
    const caller = keyed ? this.callerOf(headers.authorization ?? '') : request.ip;
    // A route that streams its body bounds that itself.
    const bytes = access.streams ? 0 : roomFor(Number(headers['content-length']));
    const metered = !access.streams && headers['transfer-encoding'] !== undefined;

    const refusal = this.allowances[kind].take(caller, 1, bytes);
    if (refusal) return refusal;
    const ticket = {
      kind,
      caller,
      socket,
      reply,
      bytes,
      metered,
      watched: false,
      abandonedAt: Infinity,
    };
    this.tickets.set(request, ticket);
    reply.raw.on('finish', () => this.release(request));
    return undefined;
  }

  meter(request: FastifyRequest, body: Readable): Readable {
    const ticket = this.tickets.get(request);
    return ticket?.metered ? Readable.from(this.chunksOf(request, ticket, body)) : body;
  }

  sockets(): Set<Socket> {
    return new Set(Array.from(this.tickets.values(), ({ socket }) => socket));
  }

  /** Deals with the requests whose replies do not finish, since their callers have left or do not read. */
  sweep(): void {
    const now = performance.now();
    for (const [request, ticket] of this.tickets) {
      const { socket, reply } = ticket;
      if (socket.destroyed) {
        // Hanging up stops no work, so a caller that times out and retries must not gain room by it.
        ticket.abandonedAt = Math.min(ticket.abandonedAt, now);
        if (!isAtWork(reply) || now - ticket.abandonedAt > this.patienceMs) this.release(request);
      } else if (reply.raw.writableEnded && reply.raw.writableLength <= SMALL_REPLY_BYTES) {
        this.release(request);
      } else if (socket.writableLength > 0 && !ticket.watched && ticket.kind !== 'deliveries') {
        // The gateway has its own rule. Node counts any progress of a write as activity.
        ticket.watched = true;
        socket.setTimeout(this.patienceMs);
      }
    }
  }

  private async *chunksOf(
    request: FastifyRequest,
    ticket: Ticket,
    body: Readable,
  ): AsyncGenerator<Buffer> {
    let received = 0;
    // Destroying the body would take the reply's connection with it.
    for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if (!this.tickets.has(request))
        throw new Error('The request was answered before its body ended');
      received += chunk.length;
      const more = Math.max(0, roomFor(received) - ticket.bytes);
      const refusal = this.allowances[ticket.kind].take(ticket.caller, 0, more);
      // Without a status of 5xx, the framework would put the error down to a malformed body.
      if (refusal) throw Object.assign(new ProblemError(refusal), { statusCode: 503 });
      ticket.bytes += more;
      yield chunk;
    }
  }

  private release(request: FastifyRequest): void {
    const ticket = this.tickets.get(request);
    if (!ticket) return;
    this.tickets.delete(request);
    this.allowances[ticket.kind].release(ticket.caller, ticket.bytes);
  }
}

function kindOf(method: string, url: string | undefined, { callers, probe }: RouteAccess): Kind {
  if (probe) return 'probes';
  if (!callers || callers.includes('anyone'))
    return url?.startsWith('/c/') ? 'deliveries' : 'keyless';
  return method === 'GET' || method === 'HEAD' ? 'queries' : 'commands';
}

/** A body that is too large is never kept, and must get its 413 rather than a hint to try again. */
const roomFor = (bytes: number): number =>
  bytes > SMALL_BODY_BYTES && bytes <= MAX_BODY_BYTES ? bytes : 0;

/** Whether a request whose caller has left is still waiting for its check or its handler. */
function isAtWork({ sent, raw, request }: FastifyReply): boolean {
  if (sent || raw.headersSent) return false;
  // A body that was not read in time is gone, so no handler will run.
  const lostItsBody = request.method !== 'GET' && !request.raw.readableEnded;
  return request.ledgerContext === undefined || !lostItsBody;
}
