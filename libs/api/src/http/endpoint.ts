import {
  applyDecorators,
  Body,
  Controller,
  Param,
  Query,
  SetMetadata,
  type Type,
} from '@nestjs/common';
import { CommandHandler, QueryHandler } from '@nestjs/cqrs';
import { ApiBody, ApiParam, ApiQuery } from '@nestjs/swagger';
import type { Context } from '#kernel/ledger';
import { BusController } from './bus.controller.js';
import { Nothing } from './lists.js';
import { Caller, Route, type RouteOptions, type RoutePattern } from './route.js';
import { fieldsOf, requireShape, type Shape } from './shape.js';
import { typedQuery } from './shape.pipe.js';

export interface EndpointOptions extends RouteOptions {
  /** Checks the path's parameters. Without it they are any text, and a wrong one is a 404. */
  readonly params?: Shape;
}

interface Endpoint extends EndpointOptions {
  readonly bus: 'commands' | 'queries';
  readonly type: Shape;
  readonly route: RoutePattern;
}

const ENDPOINT = Symbol('endpoint');

/**
 * Marks the handler of a command, and gives that command a route. The command's class is the request:
 * its validated fields come from the body, and the path's parameters and `context` are added to them.
 */
export const CommandEndpoint = (type: Shape, route: RoutePattern, options: EndpointOptions) =>
  applyDecorators(
    CommandHandler(type),
    SetMetadata(ENDPOINT, { bus: 'commands', type, route, ...options }),
  );

/** The same for a query. Under `GET`, its fields come from the query string. */
export const QueryEndpoint = (
  type: Shape,
  route: RoutePattern,
  options: EndpointOptions & Required<Pick<RouteOptions, 'reply'>>,
) =>
  applyDecorators(
    QueryHandler(type),
    SetMetadata(ENDPOINT, { bus: 'queries', type, route, ...options }),
  );

/** The fields of a command or a query, without the marker of its result's type. */
export type Fields<Message> = { [Key in keyof Message as Key & string]: Message[Key] };

/** A command or a query with these fields. It skips the constructor, which would set the absent ones to `undefined`. */
export function message<Message extends object>(
  type: Shape<Message>,
  fields: Fields<Message>,
): Message {
  return Object.assign(Object.create(type.prototype as object) as Message, fields);
}

/** The controller for a handler that has one of the two decorators above. Any other class has none. */
export function controllerFor(handler: Type): Type | undefined {
  const endpoint = Reflect.getMetadata(ENDPOINT, handler) as Endpoint | undefined;
  if (!endpoint) return undefined;
  const { bus, type, route, params, ...options } = endpoint;
  const operationId =
    options.operationId ?? type.name.replace(/^./, (first) => first.toLowerCase());
  const [method] = route.split(' ');
  const hasBody = method === 'POST' || method === 'PUT';
  const described = fieldsOf(type).size > 0 ? type : Nothing;

  @Controller()
  class EndpointController extends BusController {
    @Route(route, { ...options, operationId })
    @applyDecorators(
      ...describePath(route, params),
      ...(hasBody ? [ApiBody({ type: described })] : []),
      ...(method === 'GET' ? [ApiQuery({ type: described })] : []),
    )
    handle(
      @Caller() context: Context,
      @Param() path: object,
      @Query() query: object,
      @Body() body: unknown,
    ) {
      if (params) requireShape(params, path);
      const input =
        method === 'GET' ? typedQuery(type, query) : hasBody && body !== undefined ? body : {};
      const request = message(type, { ...requireShape(type, input), ...path, context });
      return bus === 'commands' ? this.commands.execute(request) : this.queries.execute(request);
    }
  }
  return EndpointController;
}

function describePath(route: string, params: Shape | undefined): MethodDecorator[] {
  return Array.from(route.matchAll(/:(\w+)/g), ([, name = '']) => {
    const { description, schema = { type: 'string' } } =
      (params && fieldsOf(params).get(name)) ?? {};
    return ApiParam({ name, description, schema });
  });
}
