import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { type Problem, problem, ProblemError } from '#ledger';
import { codeOf, StoreUnavailable } from '#storage';
import { MAX_BODY_BYTES } from './json-body.js';

const internal = problem('internal_error', 500, 'Farthing failed. Its log has the correlation id.');

export const malformed = problem('invalid_request', 400, 'The request is not well-formed HTTP.');

export const unsupportedMediaType = problem(
  'unsupported_media_type',
  415,
  'Send the body as application/json.',
  'Content-Type',
);

/** What the framework refuses by itself, by status. */
const FRAMEWORK_PROBLEMS = [
  malformed,
  problem('not_found', 404, 'There is no such route.'),
  problem('body_too_large', 413, `The body may have ${MAX_BODY_BYTES} bytes at most.`, 'body'),
  unsupportedMediaType,
];

const unavailable = ({ store }: StoreUnavailable): Problem =>
  problem(
    'store_unavailable',
    503,
    `The ${store} is unavailable, and the request may or may not have taken effect. ` +
      'Send it again with the same Idempotency-Key.',
  );

function problemOf(error: unknown): Problem {
  if (error instanceof ProblemError) return error.problem;
  if (error instanceof StoreUnavailable) return unavailable(error);
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { statusCode?: number }).statusCode;
  if (status === undefined || status >= 500) return internal;
  return FRAMEWORK_PROBLEMS.find((each) => each.status === status) ?? malformed;
}

/** RFC 9457. */
function bodyOf({ status, code, detail, field }: Problem): object {
  return { type: 'about:blank', title: STATUS_CODES[status], status, code, detail, field };
}

export function sendProblem(reply: FastifyReply, found: Problem): void {
  const { status } = found;
  if (status === 401) reply.header('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('Retry-After', '1');
  reply
    .status(status)
    .removeHeader('Content-Disposition')
    .type('application/problem+json')
    .send(bodyOf(found));
}

const CONNECTION_PROBLEMS = new Map<unknown, Problem>([
  [
    'ERR_HTTP_REQUEST_TIMEOUT',
    problem('request_timeout', 408, 'The request took too long to arrive.'),
  ],
  [
    'HPE_HEADER_OVERFLOW',
    problem('headers_too_large', 431, 'The URL and the headers are too large.'),
  ],
]);

/** For what Node turns away before there is a request to answer. */
export function refuseConnection(error: Error, socket: Duplex): void {
  const found = CONNECTION_PROBLEMS.get(codeOf(error)) ?? malformed;
  const body = JSON.stringify(bodyOf(found));
  const head = [
    `HTTP/1.1 ${found.status} ${STATUS_CODES[found.status] ?? ''}`,
    'Content-Type: application/problem+json',
    `Content-Length: ${body.length}`,
    'Connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly logger: Logger,
    private readonly onProblem: (code: string) => void,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const found = problemOf(error);
    const correlationId = reply.request.id;
    if (found === internal) {
      this.logger.error({ correlationId, stack: (error as Error).stack }, 'A request failed');
    } else if (error instanceof StoreUnavailable) {
      this.logger.warn({ correlationId, reason: error.message }, 'A store is unavailable');
    }
    this.onProblem(found.code);
    sendProblem(reply, found);
  }
}
