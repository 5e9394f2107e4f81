import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiBearerAuth, ApiHeader, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { Context } from '#kernel/ledger';
import { Count, OPTIONAL, Text } from './fields.js';
import type { Shape } from './shape.js';

/** `member` is any member, whatever its roles. `anyone` needs no key. */
export type CallerKind = 'operator' | 'home' | 'seller' | 'member' | 'anyone';

/** What a route tells the server about itself, for use before its body is read. */
export interface RouteAccess {
  readonly callers?: readonly CallerKind[];
  /** A health check or the metrics: they answer whatever state the stores are in. */
  readonly probe?: boolean;
  /** The body may be `text/csv`, and then comes as bytes. */
  readonly takesCsv?: boolean;
  /** The body may be of any type, and comes as bytes. */
  readonly takesAnything?: boolean;
  /** The body may be of any type and size, and the route reads it from the request itself. */
  readonly streams?: boolean;
  /** Its callers sign each request. They are no strangers, and the route limits those who cannot. */
  readonly signed?: boolean;
  /** It has query parameters although it is no `GET`. Any other route refuses them. */
  readonly takesQuery?: boolean;
}

export class ProblemReply {
  @Text('Always `about:blank`: tell problems apart by `code`') type!: string;
  @Text('The HTTP status, in words') title!: string;
  @Count('The HTTP status') status!: number;
  @Text('Stable, and listed in the manual') code!: string;
  @Text('For people') detail!: string;
  @Text('The part of the request at fault', OPTIONAL) field?: string;
  @Text('Where to send the customer, for a document that has expired', OPTIONAL)
  redirectUrl?: string;
}

export interface RouteOptions extends RouteAccess {
  readonly summary: string;
  readonly callers: readonly CallerKind[];
  /** A class for JSON, or a media type. Where absent, the status is 204. */
  readonly reply?: Shape | `${string}/${string}`;
  /** Answers 201 rather than 200. */
  readonly creates?: boolean;
  /** Its name in OpenAPI and in the client. Where absent, that of its method, command or query. */
  readonly operationId?: string;
}

export type RoutePattern = `${'GET' | 'POST' | 'PUT' | 'DELETE'} /${string}`;

/** Declares a route. None can exist without saying who may call it. */
export function Route(
  route: RoutePattern,
  { summary, reply, creates, operationId, ...access }: RouteOptions,
): MethodDecorator {
  const { callers } = access;
  const [method, path] = route.split(' ') as ['GET' | 'POST' | 'PUT' | 'DELETE', string];
  const status = creates ? 201 : reply ? 200 : 204;
  const body =
    typeof reply === 'string'
      ? { content: { [reply]: { schema: { type: 'string' } } } }
      : { type: reply };
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(status),
    RouteConfig(access),
    ApiOperation({
      summary,
      ...(operationId && { operationId }),
      description: `Callers: ${callers.join(', ')}.`,
    }),
    ApiResponse({ status, description: 'Success', ...body }),
    ApiResponse({
      status: 'default',
      description: 'A problem',
      content: {
        'application/problem+json': { schema: { $ref: '#/components/schemas/ProblemReply' } },
      },
    }),
    ...(callers.includes('anyone') ? [] : [ApiBearerAuth()]),
    ...(method === 'POST' ? [idempotencyHeader] : []),
  );
}

const idempotencyHeader = ApiHeader({
  name: 'Idempotency-Key',
  required: false,
  description: 'A repeat with the same key has no second effect, and gets the first answer.',
});

/** The request's `Context`. On a route for members only, that is a `MemberContext`. */
export const Caller = createParamDecorator(
  (_: unknown, host) => host.switchToHttp().getRequest<{ ledgerContext: Context }>().ledgerContext,
);
