import { outcome, startNetwork } from '../harness/farthing.js';

const nested = (depth) => (depth === 0 ? 1 : { a: nested(depth - 1) });

test('bad input gets a problem that names the field, and writes nothing', async () => {
  const { farthing, operator, north, gazette, login } = await startNetwork();
  const { token, account } = await login();
  const [before, vaultBefore] = [await farthing.events(), await farthing.vaultIds('')];
  const charge = (more) => [
    gazette,
    'POST',
    '/v1/charges',
    { token, resource: '/a', price: '1', ...more },
  ];
  const session = (more) => [
    north,
    'POST',
    '/v1/sessions',
    { user: 'bob', serviceClass: 'basic', ...more },
  ];
  const tariff = (more, currency = 'USD') => [
    operator,
    'PUT',
    `/v1/tariffs/${currency}`,
    { sellerFee: '0', homeFee: '0', valueClasses: {}, ...more },
  ];
  const raw = (body, headers) => [gazette, 'POST', '/v1/charges', body, headers];

  const cases = [
    ...[0.1, '-1', '1e3', '1,5', '0.1234567', '1000000000000', '', null, { $gt: '' }].map(
      (price) => ['price', charge({ price })],
    ),
    ['price', charge({ valueClass: 'page' })],
    ['valueClass', charge({ price: undefined })],
    ['valueClass', charge({ price: undefined, valueClass: 'poster' }), 422],
    ...[undefined, '', 'x'.repeat(8193), 'a\0b', '\ud800', 7].map((resource) => [
      'resource',
      charge({ resource }),
    ]),
    ['token', charge({ token: undefined })],
    ['bill', charge({ bill: { session: 's', number: 1, signature: 's' } })],
    [
      'bill.number',
      charge({ token: undefined, bill: { session: 's', number: '1', signature: 's' } }),
    ],
    ['Content-Type', raw('a,b', { 'content-type': 'text/csv' }), 415],
    ['amount', charge({ amount: '1' })],
    ['constructor', charge({ constructor: 'x' })],
    ['__proto__', raw('{"__proto__": {"price": "1"}}')],
    ['address', charge({ address: 'my laptop' })],
    ['confirmed', charge({ confirmed: 'yes' })],
    ...['{', '[]', 'null', '"text"', Buffer.from([0x7b, 0xff, 0x7d])].map((body) => [
      'body',
      raw(body),
    ]),
    ['body', raw(`"${'x'.repeat(1024 * 1024)}"`), 413],
    ['Content-Type', raw('a=1', { 'content-type': 'application/x-www-form-urlencoded' }), 415],
    ['Idempotency-Key', [...charge(), { 'idempotency-key': 'k'.repeat(513) }]],
    ['serviceClass', session({ serviceClass: 'gold' }), 422],
    ['credit', session({ credit: 5 })],
    ['maxUses', session({ maxUses: 1.5 })],
    ...[[], nested(40), { id: [2 ** 53] }, { big: 'x'.repeat(70_000) }].map((preferences) => [
      'preferences',
      session({ preferences }),
    ]),
    ['0', raw('['.repeat(100_000) + ']'.repeat(100_000))],
    ['amount', [north, 'POST', `/v1/accounts/${account}/top-ups`, { amount: '0', reference: 'r' }]],
    ['currency', [north, 'POST', '/v1/accounts', { user: 'bob', currency: 'usd', prepaid: true }]],
    ['url', [north, 'PUT', '/v1/login-url', { url: 'javascript:alert(1)' }]],
    ['currency', tariff({}, 'DOLLARS')],
    ['sellerFee', tariff({ sellerFee: '1.01' })],
    ['valueClasses.page', tariff({ valueClasses: { page: 0.1 } })],
    ['valueClasses.$where', tariff({ valueClasses: { $where: '1' } })],
    ['id', [operator, 'POST', '/v1/members', { id: 'a:b', name: 'A', roles: ['home'] }]],
    [
      'roles[1]',
      [operator, 'POST', '/v1/members', { id: 'a', name: 'A', roles: ['home', 'bank'] }],
    ],
    ['dryRun', [operator, 'POST', '/v1/settlements?dryRun=true', {}]],
    ['now', [operator, 'POST', '/v1/settlements', { now: true }]],
    ...['cursor=junk', 'limit=0', 'limit=1&limit=2', 'stale=1', 'page=2'].map((query) => [
      query.split('=')[0],
      [north, 'GET', `/v1/sessions?${query}`],
    ]),
  ];
  for (const [field, [client, ...request], status = 400] of cases) {
    const { body, headers } = await client.send(...request);
    expect(body).toMatchObject({
      status,
      field,
      code: expect.any(String),
      title: expect.any(String),
    });
    expect(headers.get('content-type')).toMatch(/^application\/problem\+json/);
  }
  expect(await farthing.events()).toEqual(before);
  expect(await farthing.vaultIds('')).toEqual(vaultBefore);
});

test('what real users bring is taken', async () => {
  const { north, gazette, login, buy, validate } = await startNetwork();
  const preferences = { deep: nested(20), note: 'x'.repeat(20_000) };
  const session = await login({ user: `Zoë O'Neil <z@example.org> 😀`, preferences });
  const resource = `/search?q=${'ü'.repeat(4000)}`;

  expect((await validate(session)).preferences).toEqual(preferences);
  expect((await buy(session, { price: '1', resource })).resource).toBe(resource);
  expect((await north.get(`/v1/accounts/${session.account}`)).user).toBe(
    `Zoë O'Neil <z@example.org> 😀`,
  );
  const withMark = `\uFEFF${JSON.stringify({ token: session.token })}\r\n`;
  const reply = await gazette.send('POST', '/v1/validations', withMark, {
    'content-type': 'application/json; charset=UTF-8',
  });
  expect([reply.status, reply.body.valid]).toEqual([200, true]);
  expect((await north.send('DELETE', `/v1/sessions/${session.id}`, '')).status).toBe(204);
});

test('every route in the OpenAPI document refuses strangers and the wrong role', async () => {
  const { farthing, operator, north, gazette } = await startNetwork();
  const stranger = farthing.as();
  const { paths } = await stranger.get('/openapi.json');
  const clients = [
    [operator, ['operator']],
    [north, ['home', 'member']],
    [gazette, ['seller', 'member']],
  ];

  const guarded = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods)
      .filter(([, operation]) => operation.security)
      .map(([method, { description }]) => ({ method: method.toUpperCase(), path, description })),
  );
  expect(guarded.length).toBeGreaterThan(30);
  for (const { method, path, description } of guarded) {
    const send = async (client) => [
      method,
      path,
      (await client.send(method, path.replace(/\{\w+\}/g, 'x'))).status,
    ];
    expect(await send(stranger)).toEqual([method, path, 401]);
    for (const [client, kinds] of clients) {
      if (!kinds.some((kind) => description.includes(kind)))
        expect(await send(client)).toEqual([method, path, 403]);
    }
  }
  expect(await outcome(north.get('/v1/members/south'))).toBe('404 member_not_found');
});

test('the API describes itself', async () => {
  const { farthing } = await startNetwork();
  const stranger = farthing.as();
  const document = await stranger.get('/openapi.json');

  expect(document.components.schemas.ChargeRequest).toMatchObject({
    required: expect.arrayContaining(['resource']),
    properties: { price: { type: 'string' } },
  });
  expect(Object.keys(document.paths['/v1/charges'].post.responses)).toEqual(['201', 'default']);
  for (const [, name] of JSON.stringify(document).matchAll(/#\/components\/schemas\/(\w+)/g)) {
    expect(document.components.schemas).toHaveProperty(name);
  }
  expect(await stranger.get('/docs')).toContain('swagger-ui');
  expect(await outcome(stranger.get(`/v1/${'x'.repeat(17_000)}`))).toBe('431 headers_too_large');
  expect(await outcome(stranger.get('/v2/nothing'))).toBe('404 not_found');
  expect(await outcome(stranger.get('/v1/accounts/%zz'))).toBe('400 invalid_request');
});

test("a caller's correlation id comes back, and goes into the event", async () => {
  const { farthing, operator } = await startNetwork();
  const { headers } = await operator.send(
    'POST',
    '/v1/settlements',
    {},
    { 'x-correlation-id': 'close-42' },
  );

  expect(headers.get('x-correlation-id')).toBe('close-42');
  expect(await farthing.events('PeriodClosed')).toMatchObject([
    {
      correlationId: 'close-42',
      actor: 'operator',
      time: '2030-01-01T00:00:00.000Z',
      previousHash: null,
    },
  ]);
});
