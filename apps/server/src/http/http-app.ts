import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { type RouteAccess, ShapePipe } from '#api/http';
import { type Context, fail } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { appModule } from '../app.module.js';
import { Metrics } from '../operations/metrics.js';
import { OperationsModule } from '../operations/operations.module.js';
import type { Runtime } from '../runtime.js';
import { type AdmissionSettings, controlAdmission } from './admission.js';
import { type AuthenticationSettings, Authenticator } from './authenticator.js';
import { serveConsole } from './console.js';
import { MAX_BODY_BYTES, parseJsonBody } from './json-body.js';
import { serveOpenApi } from './openapi.js';
import { Pacer } from './pacer.js';
import {
  malformed,
  ProblemFilter,
  refuseConnection,
  sendProblem,
  unsupportedMediaType,
} from './problem-filter.js';

declare module 'fastify' {
  interface FastifyRequest {
    ledgerContext: Context | undefined;
  }
}

const REQUEST_TIMEOUT_MS = 30_000;
const READMIT_AFTER_MS = 250;
const MAX_PARAMETER_LENGTH = 512;
/** Fastify picks a parser by the body's type alone, so a route that reads its own is given this one. */
const UNPARSED = 'application/x-unparsed';

interface HttpSettings extends AuthenticationSettings, AdmissionSettings {
  readonly trustedProxies?: string[];
  /** How long one turn of the event loop goes on starting handlers. */
  readonly sliceMs?: number;
}

export async function createHttpApp(
  runtime: Runtime,
  settings: HttpSettings,
): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    // Node applies the longer of its two limits, and by default looks only twice a minute.
    http: { headersTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 1000 },
    clientErrorHandler: refuseConnection,
    routerOptions: { maxParamLength: MAX_PARAMETER_LENGTH },
    trustProxy: settings.trustedProxies,
    genReqId: correlationIdOf,
    return503OnClosing: false,
    frameworkErrors: (_: unknown, request: FastifyRequest, reply: FastifyReply) =>
      sendProblem(reply, malformed),
  });
  const app = await NestFactory.create<NestFastifyApplication>(
    appModule(runtime, OperationsModule),
    adapter,
    {
      logger: false,
      bodyParser: false,
      abortOnError: false,
    },
  );
  runtime.collectBackgroundWork((type) => app.get(type));
  const metrics = app.get(Metrics);
  const authenticator = new Authenticator(runtime, app.get(Directory), settings);
  const pacer = new Pacer(settings.sliceMs);
  const fastify = adapter.getInstance<FastifyInstance>();

  controlAdmission(
    fastify,
    settings,
    (code) => metrics.countProblem(code),
    (authorization) => authenticator.likelyCaller(authorization),
  );
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser(
    '*',
    { parseAs: 'buffer' },
    async (request: FastifyRequest, bytes: Buffer) => {
      const { takesCsv, takesAnything } = request.routeOptions.config as RouteAccess;
      const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
      if (takesAnything ?? (takesCsv && type === 'text/csv')) return bytes;
      return type === 'application/json' || bytes.length === 0
        ? parseJsonBody(bytes)
        : fail(unsupportedMediaType);
    },
  );
  fastify.addContentTypeParser(UNPARSED, (_request, _body, done) => done(null));
  fastify.decorateRequest('ledgerContext');
  fastify.addHook('onRequest', async (request, reply) => {
    reply.headers({
      'X-Correlation-Id': request.id,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    });
    if ((request.routeOptions.config as RouteAccess).streams)
      request.headers = { 'content-type': UNPARSED };
    request.ledgerContext = await authenticator.admit(request);
  });
  fastify.addHook('preHandler', (request, _, done) => {
    // While a slow body arrived, its key may have been revoked or its session may have expired.
    const admittedAt = request.ledgerContext?.now ?? Infinity;
    if (runtime.clock.now() - admittedAt < READMIT_AFTER_MS) {
      done();
      return;
    }
    authenticator.admit(request).then((context) => {
      request.ledgerContext = context;
      done();
    }, done);
  });
  fastify.addHook('preHandler', (request, _, done) => {
    if ((request.routeOptions.config as RouteAccess).probe) done();
    else pacer.start(done);
  });
  fastify.addHook('onResponse', (request, reply, done) => {
    // The route's pattern and never its URL, which can hold a user's id.
    const route = `${request.method} ${request.routeOptions.url ?? 'unknown'}`;
    const { statusCode: status, elapsedTime: ms } = reply;
    metrics.observeRequest(route, status, ms);
    const actor = request.ledgerContext?.actor;
    runtime.logger.debug({ correlationId: request.id, route, status, ms, actor }, 'Answered');
    done();
  });

  app.useGlobalPipes(new ShapePipe());
  app.useGlobalFilters(new ProblemFilter(runtime.faults, (code) => metrics.countProblem(code)));
  serveOpenApi(app);
  serveConsole(fastify);
  return app.init();
}

/** A caller's own id goes into the log for ever, so only a short and plain one is taken. */
function correlationIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-correlation-id'];
  return typeof given === 'string' && /^[\w.-]{1,64}$/.test(given) ? given : randomUUID();
}
