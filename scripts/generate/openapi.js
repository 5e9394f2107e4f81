import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readSettings, startServer } from '#server';

export async function openApiDocument() {
  const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
  const settings = readSettings({ FARTHING_LOG_LEVEL: 'silent' }, folder);
  const server = await startServer(settings, { host: '127.0.0.1', port: 0, role: 'api' });
  try {
    return await (await fetch(`${server.url}/openapi.json`)).json();
  } finally {
    await server.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export const nameOf = ({ $ref }) => $ref.split('/').at(-1);
export const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

/** Each route, with what the generators need of it. */
export function operationsOf({ paths, components }) {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => {
      const {
        operationId: id,
        summary,
        description = '',
        tags: [tag],
        parameters = [],
      } = operation;
      const body = operation.requestBody?.content['application/json']?.schema;
      const [, success] =
        Object.entries(operation.responses).find(([status]) => status < 300) ?? [];
      const [[replyType, reply] = []] = Object.entries(success?.content ?? {});
      const bodySchema = body?.$ref ? components.schemas[nameOf(body)] : undefined;
      return {
        id,
        method,
        path,
        tag,
        summary,
        callers: /Callers: (.*)\./.exec(description)?.[1] ?? 'anyone',
        query: parameters.filter((each) => each.in === 'query'),
        body: Object.keys(bodySchema?.properties ?? {}).length > 0 ? nameOf(body) : undefined,
        bodyIsOptional: !bodySchema?.required?.length,
        reply: replyType === 'application/json' ? reply.schema : replyType && { type: 'string' },
      };
    }),
  );
}
