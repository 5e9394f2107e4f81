import { STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { type Faults, problemBody } from '#api/http';
import { type Problem, problem } from '#kernel/ledger';
import { codeOf } from '#stores/drivers';
import { MAX_BODY_BYTES } from './json-body.js';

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

function frameworkProblem(error: unknown): Problem | undefined {
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : (error as { statusCode?: number }).statusCode;
  if (status === undefined || status >= 500) return undefined;
  return FRAMEWORK_PROBLEMS.find((each) => each.status === status) ?? malformed;
}

export function sendProblem(reply: FastifyReply, found: Problem): void {
  const { status } = found;
  if (status === 401) reply.header('WWW-Authenticate', 'Bearer');
  if (status === 429 || status === 503) reply.header('Retry-After', '1');
  reply
    .status(status)
    .removeHeader('Content-Disposition')
    .type('application/problem+json')
    .send(problemBody(found));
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

/** For what Node rejects before there is a request to answer. */
export function refuseConnection(error: Error, socket: Duplex): void {
  closeWith(CONNECTION_PROBLEMS.get(codeOf(error)) ?? malformed, socket);
}

export function closeWith(found: Problem, socket: Duplex): void {
  const body = JSON.stringify(problemBody(found));
  const head = [
    `HTTP/1.1 ${found.status} ${STATUS_CODES[found.status] ?? ''}`,
    'Content-Type: application/problem+json',
    `Content-Length: ${body.length}`,
    ...(found.status === 503 ? ['Retry-After: 1'] : []),
    'Connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(
    private readonly faults: Faults,
    private readonly onProblem: (code: string) => void,
  ) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const found = frameworkProblem(error) ?? this.faults.problemOf(error, reply.request.id);
    this.onProblem(found.code);
    sendProblem(reply, found);
  }
}
