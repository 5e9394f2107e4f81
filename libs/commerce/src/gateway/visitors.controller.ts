import { Controller, Query, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiParam } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Caller, Route, type RouteOptions } from '#api/http';
import { type Context, ProblemError } from '#kernel/ledger';
import { LOGIN_PATH } from '#payments/sessions';
import { sendTrouble } from '#sdk/paywall';
import { Gateway } from './gateway.js';
import { Login } from './login.js';
import { LoginQuery } from './login.shapes.js';

const CONTENT: RouteOptions = {
  summary:
    'Get a content. Send the session token as a bearer or a cookie, or pay by x402. A prefix takes a path after the id.',
  callers: ['anyone'],
  takesQuery: true,
  takesAnything: true,
  reply: '*/*',
};
const contentId = ApiParam({ name: 'id', type: String });

/** What browsers and paying programs reach. These write their own responses, as the middleware does. */
@Controller()
export class VisitorsController {
  constructor(
    private readonly gateway: Gateway,
    private readonly login: Login,
  ) {}

  @Route('GET /c/:id', CONTENT)
  @contentId
  getThroughGateway(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    return this.serve(context, request, reply);
  }

  @Route('POST /c/:id', CONTENT)
  @contentId
  postThroughGateway(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    return this.serve(context, request, reply);
  }

  @Route('GET /c/:id/*', CONTENT)
  @ApiExcludeEndpoint()
  getUnderPrefix(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    return this.serve(context, request, reply);
  }

  @Route('POST /c/:id/*', CONTENT)
  @ApiExcludeEndpoint()
  postUnderPrefix(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    return this.serve(context, request, reply);
  }

  @Route(`GET ${LOGIN_PATH}`, {
    summary: 'The page on which a visitor chooses a home to log in at',
    callers: ['anyone'],
    reply: 'text/html',
  })
  getLoginPage(
    @Caller() context: Context,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
    @Query() query: LoginQuery,
  ) {
    return raw(reply, () => this.login.serve(context, request.raw, reply.raw, request.ip, query));
  }

  private serve(context: Context, request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const body = Buffer.isBuffer(request.body) ? request.body : undefined;
    return raw(reply, () =>
      this.gateway.serve({
        context,
        request: request.raw,
        response: reply.raw,
        clientAddress: request.ip,
        body,
      }),
    );
  }
}

/** Lets some work write the response itself. A browser gets a page for a problem, and all else goes to the filter. */
async function raw(reply: FastifyReply, work: () => Promise<void>): Promise<void> {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined) reply.raw.setHeader(name, value);
  }
  try {
    await work();
  } catch (error) {
    if (!(error instanceof ProblemError) || !reply.request.headers.accept?.includes('text/html'))
      throw error;
    sendTrouble(reply.raw, error.problem);
  }
  reply.hijack();
}
