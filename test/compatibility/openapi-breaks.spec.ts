import { breaksBetween } from './openapi-breaks.js';

const json = (name) => ({
  content: { 'application/json': { schema: { $ref: `#/components/schemas/${name}` } } },
});
const object = (properties, required = []) => ({ type: 'object', properties, required });
const text = (more) => ({ type: 'string', ...more });

const DOCUMENT = {
  paths: {
    '/orders': {
      post: {
        operationId: 'order',
        description: 'Callers: seller, operator.',
        parameters: [{ in: 'query', name: 'limit', schema: { type: 'integer', maximum: 100 } }],
        requestBody: json('Request'),
        responses: { 201: json('Reply') },
      },
    },
  },
  components: {
    schemas: {
      Request: object(
        {
          note: text({ maxLength: 9, nullable: true }),
          kind: text({ enum: ['time', 'uses'] }),
          prices: { type: 'object', additionalProperties: text() },
          line: { allOf: [{ $ref: '#/components/schemas/Line' }] },
        },
        ['kind'],
      ),
      Line: object({ quantity: { type: 'integer', minimum: 1 } }),
      Reply: object(
        {
          id: text(),
          time: text({ format: 'date-time' }),
          status: text({ enum: ['open', 'paid'] }),
          items: { type: 'array', items: { oneOf: [object({ id: text() }), text()] } },
        },
        ['id'],
      ),
    },
  },
};

function breaksAfter(change) {
  const document = structuredClone(DOCUMENT);
  const { schemas } = document.components;
  const { Request, Reply, Line } = schemas;
  const route = document.paths['/orders'].post;
  const [asked, given] = [Request.properties, Reply.properties];
  change({ document, schemas, route, Request, Reply, Line, asked, given });
  return breaksBetween(DOCUMENT, document);
}

test.each([
  ['is gone', ({ document }) => delete document.paths['/orders']],
  ['has another operationId', ({ route }) => (route.operationId = 'buy')],
  ['now needs a key', ({ route }) => (route.security = [{ bearer: [] }])],
  ['is closed to operator', ({ route }) => (route.description = 'Callers: member.')],
  ['query limit is gone', ({ route }) => route.parameters.pop()],
  ['query limit is now required', ({ route }) => (route.parameters[0].required = true)],
  ['query limit has a lower maximum', ({ route }) => (route.parameters[0].schema.maximum = 99)],
  [
    'header Key is now required',
    ({ route }) => route.parameters.push({ in: 'header', name: 'Key', required: true }),
  ],
  ['body is now required', ({ route }) => (route.requestBody.required = true)],
  ['body as application/json is gone', ({ route }) => delete route.requestBody],
  ['body.note is gone', ({ asked }) => delete asked.note],
  ['body.note is now required', ({ Request }) => Request.required.push('note')],
  ['body.note has another type', ({ asked }) => (asked.note.type = 'integer')],
  ['body.note has a lower maxLength', ({ asked }) => (asked.note.maxLength = 8)],
  ['body.note has a higher minLength', ({ asked }) => (asked.note.minLength = 1)],
  ['body.note has another pattern', ({ asked }) => (asked.note.pattern = '^a')],
  ['body.note now takes only some values', ({ asked }) => (asked.note.enum = ['a'])],
  ['body.note may no longer be null', ({ asked }) => delete asked.note.nullable],
  ['body.kind has lost the value uses', ({ asked }) => asked.kind.enum.pop()],
  ['body.prices.* is gone', ({ asked }) => delete asked.prices.additionalProperties],
  [
    'body.prices.* has another format',
    ({ asked }) => (asked.prices.additionalProperties.format = 'uri'),
  ],
  ['body.line.quantity has a higher minimum', ({ Line }) => (Line.properties.quantity.minimum = 2)],
  ['201 is gone', ({ route }) => (route.responses = { 200: json('Reply') })],
  ['201.time is gone', ({ given }) => delete given.time],
  ['201.time has another format', ({ given }) => delete given.time.format],
  ['201.id may now be absent', ({ Reply }) => Reply.required.pop()],
  ['201.id may now be null', ({ given }) => (given.id.nullable = true)],
  ['201.status has lost the value paid', ({ given }) => given.status.enum.pop()],
  [
    '201.items[] has lost one of its forms',
    ({ given }) => delete given.items.items.oneOf[0].properties.id,
  ],
])('it notices a route that %s', (complaint, change) => {
  expect(breaksAfter(change)).toEqual([`POST /orders: ${complaint}`]);
});

test('it allows additions, wider requests, firmer replies and renamed schemas', () => {
  const breaks = breaksAfter(({ document, schemas, route, Request, Reply, asked, given }) => {
    document.paths['/refunds'] = { post: route };
    route.description = 'Callers: member, operator.';
    route.parameters.push({ in: 'query', name: 'stale', schema: { type: 'boolean' } });
    route.responses[429] = json('Reply');
    Request.required = [];
    asked.more = text();
    asked.note.maxLength = 10;
    asked.kind.enum.push('tasks');
    given.parent = { $ref: '#/components/schemas/Renamed' };
    given.status.enum.push('void');
    Reply.required.push('time');
    schemas.Renamed = Reply;
    route.responses[201] = json('Renamed');
  });

  expect(breaks).toEqual([]);
});
