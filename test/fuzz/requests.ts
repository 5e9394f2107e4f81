import { randomBytes, sign } from 'node:crypto';
import fc from 'fast-check';
import { History } from '#server';
import { publicKeyOf } from '#stores/keys';
import { eventually } from '#testing';
import { visit } from '../api/origin.js';
import { requestOf, ROUTE_TABLE } from '../api/routes/table.js';
import { newPrivateKey, startTown } from '../api/routes/town.js';
import { anyJson, anyText, bytesLike, holds, jsonLike, objectLike, textLike } from './fuzzing.js';

/** They take no input, or only make the node work for long. */
const LEFT_OUT =
  /^GET \/(docs|openapi.json|metrics)?$|^POST \/v1\/(audits|projections)|^POST \/peer/;

const TIMES = [
  '0000-01-01T00:00:00Z',
  '1969-12-31T23:59:59Z',
  '2030-01-01T00:00:01+00:00',
  '2030-06-01t12:00:00.123456789z',
  '9999-12-31T23:59:59Z',
];
const AMOUNTS = ['0', '0.000001', '0.005', '1', '007', '1000', '999999999999.999999'];

/** Values that a field's description allows, at its edges, so that they get past the check of shape. */
function valueOf(schema, document) {
  const { $ref, allOf, type, properties = {}, required = [], minimum = 0, maximum = 9 } = schema;
  if ($ref) return valueOf(document.components.schemas[$ref.split('/').at(-1)], document);
  if (allOf) return valueOf(allOf[0], document);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (type === 'boolean') return fc.boolean();
  if (type === 'integer') return fc.constantFrom(minimum, minimum + 1, maximum);
  if (type === 'array') return fc.array(valueOf(schema.items, document), { maxLength: 2 });
  if (schema.additionalProperties) return fc.dictionary(textLike('name'), anyJson, { maxKeys: 2 });
  if (type === 'object') {
    const fields = Object.entries(properties).map(([name, each]) => [
      name,
      valueOf(each, document),
    ]);
    return fc.record(Object.fromEntries(fields), { requiredKeys: required });
  }
  if (schema.format === 'date-time') return fc.constantFrom(...TIMES);
  if (schema.example === '0.10') return fc.constantFrom(...AMOUNTS);
  const words = [
    schema.example ?? 'north',
    'gazette',
    'constructor',
    'toString',
    '2030-01-01',
    '1',
  ];
  return fc.oneof(fc.constantFrom(...words), anyText);
}

const escaped = (text) => encodeURIComponent(String(text).toWellFormed());

/** A row's valid request, changed in its body, its path, its query or its headers. */
function changesOf({ route }, request, document) {
  const [method, pattern] = route.split(' ');
  const { parameters = [], requestBody } = document.paths[pattern]?.[method.toLowerCase()] ?? {};
  const { path, body } = request;
  const changes = [];

  const segments = path.split('?')[0].split('/');
  for (const [index, segment] of pattern.split('/').entries()) {
    if (!segment.startsWith('{')) continue;
    const texts = textLike(decodeURIComponent(segments[index]));
    changes.push(texts.map((text) => ({ path: segments.with(index, escaped(text)).join('/') })));
  }
  for (const { name, schema } of parameters.filter((each) => each.in === 'query')) {
    const inCursor = (place) => Buffer.from(JSON.stringify(place)).toString('base64url');
    const values =
      name === 'cursor'
        ? objectLike([1, 'a'], ['a', 'a']).map(inCursor)
        : valueOf(schema, document);
    const rest = path.replace(new RegExp(`\\b${name}=[^&]*`), '');
    changes.push(
      values.map((value) => ({
        path: `${rest}${rest.includes('?') ? '&' : '?'}${name}=${escaped(value)}`,
      })),
    );
  }
  if (typeof body === 'string') changes.push(bytesLike(body).map((bytes) => ({ body: bytes })));
  else if (body) {
    const fields = valueOf(
      requestBody?.content['application/json'].schema ?? { type: 'object' },
      document,
    );
    const someFields = fc
      .tuple(fields, fc.nat())
      .map(([all, bits]) => Object.entries(all).filter((_, index) => (bits >> index) & 1))
      .map((some) => ({ ...body, ...Object.fromEntries(some) }));
    const bodies = [jsonLike(body), someFields, someFields];
    changes.push(
      ...bodies.map((each) =>
        each.map((changed) => ({ body: JSON.stringify(harmless(changed, body)) })),
      ),
    );
  }
  if (pattern.startsWith('/c/')) {
    const names = [
      'cookie',
      'payment-signature',
      'farthing-confirm',
      'range',
      'accept',
      'accept-encoding',
    ];
    const values = textLike('farthing_token=a', 'bytes=0-1', 'text/html', 'gzip;q=1', '0.25');
    const header = fc.tuple(
      fc.constantFrom(...names),
      values.map((text) => text.replace(/[^ -~]/g, '')),
    );
    changes.push(
      header.map(([name, value]) => ({ headers: { ...request.headers, [name]: value } })),
    );
  }
  return changes;
}

/** The server calls a `url`, so that stays the test's own. And ten thousand cards would only be slow. */
function harmless(changed, { url, count }) {
  if (typeof changed?.url === 'string') changed = { ...changed, url };
  return Number.isInteger(changed?.count) && changed.count > 9 ? { ...changed, count } : changed;
}

function ask({ farthing }, { key, method, path, body, headers }) {
  const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
  return visit(farthing.server.url + path, {
    token: key,
    method,
    body: isJson ? JSON.stringify(body) : body,
    headers: { ...(body !== undefined && { 'content-type': 'application/json' }), ...headers },
  });
}

/** A house of the test's own, since nothing in a message is read before its signature is checked. */
async function peerMessages(town) {
  const { operator, origin, peer, the, farthing } = town;
  const privateKey = newPrivateKey();
  const key = publicKeyOf(privateKey);
  const installation = randomBytes(8).toString('hex');
  await operator.put('/v1/houses/fuzz', { name: 'Fuzz', url: origin, key, installation });
  const { key: to } = await operator.post('/v1/house/sync', {});

  const session = await town.login({}, peer.far);
  await town.validate(session);
  await town.buy(session);
  await operator.get('/v1/houses/west/reconciliation');
  await operator.post('/v1/settlements', {});
  const heard = peer.wire.messages.map(({ url, body }) => [
    url.split('/').at(-1),
    JSON.parse(
      String(body).replaceAll(session.token, the.session.token).replaceAll('gazette', 'distant'),
    ).content,
  ]);
  const samples = new Map(
    [['directory', { members: ['distant'], version: 0 }], ...heard].map((each) => [
      JSON.stringify(each),
      each,
    ]),
  );

  const time = new Date(farthing.now).toISOString();
  const signed = (topic, content) => {
    const body = JSON.stringify({ to, time, nonce: 'ab'.repeat(16), content });
    const text = ['farthing peers', 'request', topic, body].join('\n');
    const signature = sign(null, Buffer.from(text), privateKey).toString('hex');
    const headers = { 'farthing-key': key, 'farthing-signature': signature };
    return { method: 'POST', path: `/peer/v1/${topic}`, body, headers };
  };
  for (const [topic, content] of samples.values())
    expect((await ask(town, signed(topic, content))).text).toMatch(/^{"content"/);
  return [...samples.values()].map(([topic, content]) =>
    jsonLike(content).map((changed) => signed(topic, changed)),
  );
}

test('no request is a fault of the server, and what is accepted leaves a sound ledger', async () => {
  const town = await startTown();
  const { farthing, operator } = town;
  const document = await town.anyone.get('/openapi.json');
  const requests = await peerMessages(town);
  for (const row of ROUTE_TABLE.filter(({ route }) => !LEFT_OUT.test(route))) {
    const request = { ...(await requestOf(row, town)), key: town[row.by].key };
    for (const changes of changesOf(row, request, document))
      requests.push(changes.map((changed) => ({ ...request, ...changed })));
  }

  const summaries = [];
  await holds(
    [fc.noBias(fc.nat(requests.length - 1)).chain((index) => requests[index])],
    async (request) => {
      const { summary } = await ask(town, request);
      summaries.push(summary);
      expect(summary).toMatch(/^([23]\d\d|4\d\d( \w+)?|503 peer_unavailable)$/);
    },
    // The ledger moves on, so a smaller request would not be tried against the same one.
    { scale: 6, endOnFailure: true },
  );
  // Requests that all failed the first check would show nothing of what lies behind it.
  expect(summaries.filter((each) => each < '300').length).toBeGreaterThan(summaries.length / 10);
  expect(farthing.logLines.filter((line) => line.includes('"level":"error"'))).toEqual([]);

  await operator.post('/v1/settlements', {});
  await eventually(async () => {
    const { items } = await operator.get('/v1/projections');
    expect(items.filter(({ failure, lagSeconds }) => failure || lagSeconds > 0)).toEqual([]);
  });
  const report = await farthing.withStores((stores) => new History(stores).audited.run());
  expect(report.findings).toEqual([]);
});
