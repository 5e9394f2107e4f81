import { KeyRing } from '#stores/keys';
import { eventually } from '#testing';
import { outcome, startNetwork } from '../harness/farthing.js';

test('a seller sees the profile, the credit left and the price for this customer', async () => {
  const { south, login, buy, validate } = await startNetwork();
  const ann = await login({
    credit: '1',
    preferences: { language: 'da', constructor: { $gt: 1 } },
    confirmAbove: '0.12',
  });
  const bob = await login({ user: 'bob', serviceClass: 'plain' }, south);
  await buy(ann, { price: '0.04' });

  expect(await validate(ann, { valueClass: 'page' })).toEqual({
    valid: true,
    user: expect.stringMatching(/^usr_[0-9a-f]{32}$/),
    home: 'north',
    serviceClass: 'basic',
    preferences: { language: 'da', constructor: { $gt: 1 } },
    currency: 'USD',
    credit: '0.950000',
    expiresAt: '2030-01-01T01:00:00.000Z',
    wholesale: '0.100000',
    retail: '0.125000',
    affordable: true,
    confirmationRequired: true,
  });
  expect(await validate(bob, { valueClass: 'page' })).toMatchObject({
    retail: '0.100000',
    credit: null,
  });
  expect(await validate(ann, { price: '5' })).toMatchObject({ valid: true, affordable: false });
});

test('a pseudonym is stable for one seller, and differs between sellers, users and homes', async () => {
  const { atlas, south, login, validate } = await startNetwork();
  const { user } = await validate(await login());

  expect((await validate(await login({ serviceClass: 'plain' }))).user).toBe(user);
  const others = [
    await validate(await login(), {}, atlas),
    await validate(await login({ user: 'Ann' })),
    await validate(await login({}, south)),
  ];
  expect(new Set([user, ...others.map((each) => each.user)]).size).toBe(4);
});

test('a token that is changed anywhere, or is from another ledger, means nothing and writes nothing', async () => {
  const { farthing, login, buy, validate } = await startNetwork();
  const { token } = await login();
  const foreign = await (
    await startNetwork({ FARTHING_KEY_RING: farthing.environment.FARTHING_KEY_RING })
  ).login();
  expect(token).toMatch(/^[\w-]+$/);
  const before = await farthing.events();

  const changed = [...token].map(
    (letter, n) => token.slice(0, n) + (letter === 'A' ? 'B' : 'A') + token.slice(n + 1),
  );
  for (const each of [...changed, `${token}=`, token.slice(0, 20), '', foreign.token]) {
    expect(await validate({ token: each })).toEqual({
      valid: false,
      reason: 'invalid_token',
      loginUrl: `${farthing.server.url}/login`,
    });
  }
  expect(await outcome(buy({ token: changed[40] }))).toBe('403 invalid_token');
  expect(await farthing.events()).toEqual(before);
  expect(await farthing.as().get('/metrics')).toContain(
    `farthing_junk_total{kind="token"} ${token.length + 5}`,
  );
});

test("an expired token leads to the home's login and back, and a meaningless one to the operator's", async () => {
  const { farthing, operator, north, login, buy, validate } = await startNetwork({
    FARTHING_PUBLIC_URL: 'https://pay.example/',
  });
  await north.put('/v1/login-url', { url: 'https://north.example/in?from=farthing' });
  const { apiKey } = await operator.post('/v1/members', {
    id: 'x',
    name: '<script>"&',
    roles: ['home'],
  });
  await farthing.as(apiKey).put('/v1/login-url', { url: 'https://x.example/' });
  const session = await login();
  const returnUrl = 'https://gazette.example/a?b=1&c=2';
  const wayBack = `returnUrl=${encodeURIComponent(returnUrl)}`;

  farthing.advance(3599.999);
  expect((await validate(session)).valid).toBe(true);
  farthing.advance(0.001);
  expect(await validate(session, { returnUrl })).toEqual({
    valid: false,
    reason: 'session_expired',
    loginUrl: `https://north.example/in?from=farthing&${wayBack}`,
  });
  expect(await outcome(buy(session))).toBe('403 session_expired');
  expect((await validate({ token: 'junk' }, { returnUrl })).loginUrl).toBe(
    `https://pay.example/login?${wayBack}`,
  );

  const page = await farthing.as().get(`/login?${wayBack}`);
  expect(page).toContain(
    `<a href="https://north.example/in?from=farthing&amp;${wayBack}">north</a>`,
  );
  expect(page).toContain('&lt;script&gt;&quot;&amp;');
});

test('ending a session erases its profile, and may be repeated', async () => {
  const { farthing, north, south, login, validate } = await startNetwork();
  const session = await login({ preferences: { language: 'da' } });
  expect(await outcome(south.delete(`/v1/sessions/${session.id}`))).toBe('404 session_not_found');
  expect(await farthing.vaultIds('profile:')).toHaveLength(1);

  await north.delete(`/v1/sessions/${session.id}`);
  expect(await farthing.vaultIds('profile:')).toEqual([]);
  await north.delete(`/v1/sessions/${session.id}`);
  expect(await validate(session)).toMatchObject({ valid: false, reason: 'session_ended' });
  expect(await farthing.events('SessionEnded')).toHaveLength(1);
  expect(await north.get(`/v1/sessions/${session.id}`)).toMatchObject({ status: 'ended' });
  expect(await outcome(south.get(`/v1/sessions/${session.id}`))).toBe('404 session_not_found');
});

test('a session that runs out while nobody serves is ended and erased afterwards', async () => {
  const { farthing, north, login, validate } = await startNetwork();
  const session = await login({ address: '203.0.113.7' });
  await farthing.server.close();
  farthing.advance(3601);
  await farthing.restart();

  await eventually(async () => expect(await farthing.vaultIds('profile:')).toEqual([]));
  const [{ data, actor }] = await farthing.events('SessionEnded');
  expect({ ...data, actor }).toMatchObject({
    id: session.id,
    reason: 'expired',
    endedAt: session.expiresAt,
    actor: 'system',
  });
  expect((await validate(session)).reason).toBe('session_expired');
  expect((await north.get(`/v1/sessions?account=${session.account}`)).items).toMatchObject([
    { status: 'expired' },
  ]);
});

test('a renewal keeps the token, the profile and what was spent', async () => {
  const { farthing, north, south, login, buy, validate } = await startNetwork();
  const session = await login({ credit: '0.20', preferences: { a: 1 } });
  const renewals = `/v1/sessions/${session.id}/renewals`;
  await buy(session);
  farthing.advance(3000);

  expect(await outcome(south.post(renewals))).toBe('404 session_not_found');
  expect(await north.post(renewals)).toEqual({ ...session, expiresAt: '2030-01-01T01:50:00.000Z' });
  farthing.advance(3000);
  await farthing.withStores(({ vault }) => vault.eraseExpired(farthing.now));
  expect(await validate(session)).toMatchObject({
    valid: true,
    credit: '0.075000',
    preferences: { a: 1 },
  });
  await north.post(renewals, { credit: '0.10' });
  expect((await validate(session)).credit).toBe('0.000000');
  expect(await north.get(`/v1/sessions/${session.id}`)).toMatchObject({
    credit: '0.100000',
    spent: '0.125000',
    uses: 1,
  });

  farthing.advance(3600);
  expect(await outcome(north.post(renewals))).toBe('409 session_over');
});

test('charges and redeliveries count as uses, and validations do not', async () => {
  const { gazette, login, buy, validate } = await startNetwork();
  const session = await login({ maxUses: 2 });
  const { id: charge } = await buy(session);
  expect((await validate(session)).usesLeft).toBe(1);
  await gazette.post('/v1/redeliveries', { token: session.token, charge });

  expect(await outcome(buy(session))).toBe('403 uses_exhausted');
  expect((await validate(session)).reason).toBe('uses_exhausted');
});

test('a bound token works from its address only, however that is spelled', async () => {
  const { login, buy, validate } = await startNetwork();
  const [v4, v6] = [
    await login({ address: '203.0.113.7' }),
    await login({ address: '2001:db8::1' }),
  ];

  expect((await validate(v4, { address: '::ffff:203.0.113.7' })).valid).toBe(true);
  expect((await validate(v6, { address: '2001:DB8:0:0:0:0:0:1' })).valid).toBe(true);
  expect((await validate(v4)).reason).toBe('address_mismatch');
  expect(await outcome(buy(v4, { price: '1', address: '203.0.113.8' }))).toBe(
    '403 address_mismatch',
  );
  expect(await outcome(buy(v4, { price: '1', address: '203.0.113.7' }))).toBe('ok');
});

test('a repeated start gives one session and one profile, and its token for a day', async () => {
  const { farthing, north } = await startNetwork();
  const request = { user: 'ann', serviceClass: 'basic', preferences: { a: 1, b: 2 } };
  const replies = await Promise.all(
    [1, 2, 3, 4].map(() => north.post('/v1/sessions', request, 'k')),
  );

  expect(replies).toEqual(Array(4).fill(replies[0]));
  expect(
    await north.post('/v1/sessions', { ...request, preferences: { b: 2, a: 1 } }, 'k'),
  ).toEqual(replies[0]);
  expect(await outcome(north.post('/v1/sessions', { ...request, credit: '1' }, 'k'))).toBe(
    '422 idempotency_key_reused',
  );
  expect(await farthing.vaultIds('profile:')).toEqual([`profile:${replies[0].id}`]);
  farthing.advance(24 * 3600);
  expect(await north.post('/v1/sessions', request, 'k')).toEqual({
    ...replies[0],
    token: undefined,
  });
});

test('accounts, pseudonyms, ids and repeats survive a rotation of the key ring', async () => {
  const { farthing, north, gazette, login, validate } = await startNetwork();
  const [oldKey, newKey] = [farthing.environment.FARTHING_KEY_RING, KeyRing.generate()];
  const session = await login({ preferences: { a: 1 } });
  const { user } = await validate(session);
  const request = { token: session.token, resource: '/a', price: '1' };
  const charge = await gazette.post('/v1/charges', request, 'k');

  await expect(farthing.restart({ FARTHING_KEY_RING: newKey })).rejects.toThrow(
    'does not belong to this ledger',
  );
  await farthing.restart({ FARTHING_KEY_RING: `${newKey},${oldKey}` }, { role: 'api' });
  await expect(farthing.restart({ FARTHING_KEY_RING: newKey })).rejects.toThrow(
    'still seals part of the vault',
  );
  await farthing.restart({ FARTHING_KEY_RING: `${newKey},${oldKey}` });
  expect(await gazette.post('/v1/charges', request, 'k')).toEqual(charge);
  const renewed = await north.post(`/v1/sessions/${session.id}/renewals`);
  await eventually(() =>
    expect(farthing.logLines.join()).toContain('sealed by the newest key alone'),
  );

  await farthing.restart({ FARTHING_KEY_RING: newKey });
  expect((await validate(session)).reason).toBe('invalid_token');
  expect(await validate(renewed)).toMatchObject({ user, preferences: { a: 1 } });
  expect((await login()).account).toBe(session.account);
  expect(await gazette.get(`/v1/charges/${charge.id}`)).toEqual(charge);
  expect((await north.get(`/v1/accounts/${session.account}`)).user).toBe('ann');
});

test('no secret and no personal data reaches the events or the log', async () => {
  const { farthing, operator, north, gazette, validate } = await startNetwork();
  const personal = {
    user: 'ann@mail.example',
    address: '203.0.113.7',
    preferences: { nickname: 'Annie' },
  };
  const session = await north.post(
    '/v1/sessions',
    { ...personal, serviceClass: 'basic' },
    'a-telling-key',
  );
  await validate(session, { address: personal.address, returnUrl: 'https://a.example/?who=Annie' });
  await north.get(`/v1/accounts?user=${personal.user}`);
  await gazette.send('POST', '/v1/charges', `{"token": "${session.token}" oops`);

  const written = JSON.stringify(await farthing.events()) + farthing.logLines.join();
  const { FARTHING_KEY_RING: ring } = farthing.environment;
  for (const text of [
    'mail.example',
    '203.0.113.7',
    'Annie',
    'a-telling-key',
    session.token,
    north.key,
    operator.key,
    ring,
  ]) {
    expect(written).not.toContain(text);
  }
  expect(farthing.logLines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ route: 'POST /v1/sessions', status: 201, actor: 'member:north' }),
  );
});
