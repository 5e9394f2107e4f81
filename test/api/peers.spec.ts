import { eventually } from '#testing';
import { countOf, outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { join, startHouse, startPeers, statementsOf } from './peers.js';

test("a seller validates, charges, redelivers and refunds another house's customer, and each house books the other", async () => {
  const { east, west, login, buy, agreed } = await startPeers();
  const { gazette } = west;
  const session = await login({ credit: '1', preferences: { language: 'fi' } });
  const { token } = session;

  const validation = await gazette.post('/v1/validations', { token, valueClass: 'page' });
  expect(validation).toMatchObject({
    valid: true,
    home: 'north',
    retail: '0.125000',
    preferences: { language: 'fi' },
  });
  expect(await gazette.post('/v1/validations', { token: `${token}A` })).toMatchObject({
    valid: false,
    loginUrl: `${east.farthing.server.url}/login`,
  });
  const charge = await buy(session);
  expect(await gazette.get(`/v1/charges/${charge.id}`)).toEqual(charge);
  expect((await gazette.post('/v1/redelivery-rights?limit=1', { token })).items).toMatchObject([
    { charge: charge.id },
  ]);
  expect(
    (await gazette.post('/v1/redeliveries', { token, charge: charge.id, maxCount: 1 })).count,
  ).toBe(1);
  expect(
    await outcome(gazette.post('/v1/redeliveries', { token, charge: charge.id, maxCount: 1 })),
  ).toBe('409 redelivery_count_reached');
  await gazette.post(`/v1/charges/${charge.id}/refunds`, { amount: '0.02' });
  await buy(await login({}, west.south), { price: '1' }, undefined, east.atlas);

  // Each house has its own prices, and takes its own fee from its own member.
  expect(await statementsOf(east)).toEqual({
    north: [0, 0.08, 0.0008],
    atlas: [1, 0, 0.5],
    west: [0.08, 1, 0],
  });
  expect(await statementsOf(west)).toEqual({
    gazette: [0.08, 0, 0.0028],
    south: [0, 1, 0.5],
    east: [1, 0.08, 0],
  });
  await agreed(3);
  expect((await east.peers().reconcile('west')).totals).toEqual([
    { issuer: 'here', currency: 'USD', here: '0.080000', there: '0.080000' },
    { issuer: 'there', currency: 'USD', here: '1.000000', there: '1.000000' },
  ]);

  const booked = JSON.stringify(await west.farthing.events());
  for (const secret of [token, session.id, session.account]) expect(booked).not.toContain(secret);
  expect(await west.farthing.events('PeerRedeliveryBooked')).toMatchObject([
    { data: { visitor: validation.user } },
  ]);
  expect((await gazette.get('/v1/feed?type=charge.created,charge.refunded')).items).toHaveLength(2);
});

test('the issuer alone decides on credit, exactly, and a repeat has one effect on each side', async () => {
  const { east, west, login, buy, agreed } = await startPeers();
  const session = await login({ credit: '2.5' });

  const repeats = await Promise.all([1, 2, 3, 4].map(() => buy(session, undefined, 'once')));
  expect(new Set(repeats.map(({ id }) => id)).size).toBe(1);
  expect(await outcome(buy(session, { price: '1' }, 'once'))).toBe('422 idempotency_key_reused');
  const racing = Array.from({ length: 40 }, (_, index) =>
    outcome(buy(session, { price: '0.10' }, undefined, index % 2 ? east.atlas : west.gazette)),
  );
  expect(countOf(await Promise.all(racing))).toEqual({ ok: 19, '402 credit_exceeded': 21 });
  await agreed((await east.farthing.events('Charged')).filter(({ data }) => data.via).length);
});

test('a lost reply leaves no charge on one side only, whether or not the seller asks again', async () => {
  const { east, west, login, buy, agreed } = await startPeers();
  const session = await login();
  const whenTried = (key) =>
    eventually(async () => {
      const before = (await east.farthing.events('Charged')).length;
      expect(await outcome(buy(session, undefined, key))).toBe('503 peer_unavailable');
      expect(await east.farthing.events('Charged')).toHaveLength(before + 1);
    });
  east.wire.mode = 'deaf';
  await whenTried('retried');
  await whenTried('forgotten');

  const report = await east.peers().reconcile('west');
  expect(report).toMatchObject({
    agree: false,
    differing: 2,
    totals: [{ here: '0.200000', there: '0.000000' }],
  });
  expect(report.differences[0]).toEqual({
    issuer: 'here',
    here: expect.objectContaining({ seller: 'gazette', wholesale: '0.100000' }),
  });
  east.wire.mode = 'up';
  await eventually(() => buy(session, undefined, 'retried'));
  await agreed(2);
  expect((await statementsOf(west)).gazette[0]).toBe(0.2);
});

test("so does a crash of the seller's house, and it learns of a refund that the issuer's operator decided", async () => {
  const { east, west, login, buy, agreed } = await startPeers();
  await interceptAppends(west.farthing, failingAt('PeerSaleBooked'));
  expect(await outcome(buy(await login()))).toBe('503 store_unavailable');
  const [{ data: charge }] = await east.farthing.events('Charged');
  const dispute = await east.north.post(`/v1/charges/${charge.id}/disputes`, {});
  await east.operator.post(`/v1/disputes/${dispute.id}/decision`, { outcome: 'upheld' });

  await west.farthing.restart();
  await agreed(2);
  expect(await statementsOf(west)).toEqual({ gazette: [0, 0, 0], east: [0, 0, 0] });
});

test('a peer that is silent is tried by one request at a time, and holds up no local one', async () => {
  const { east, west, login, buy } = await startPeers();
  const [foreign, local] = [await login(), await login({}, west.south)];
  east.wire.mode = 'silent';
  const relayed = () => east.wire.messages.filter(({ url }) => url.endsWith('/relay')).length;

  let waiting = true;
  const first = outcome(buy(foreign)).finally(() => (waiting = false));
  await eventually(() => expect(relayed()).toBe(1));
  await buy(local);
  expect(waiting).toBe(true);
  expect(await first).toBe('503 peer_unavailable');
  const next = await Promise.all(Array.from({ length: 20 }, () => outcome(buy(foreign))));
  expect(countOf(next)).toEqual({ '503 peer_unavailable': 20 });
  expect(relayed()).toBeLessThanOrEqual(2);
  east.wire.mode = 'cut';
  expect(await outcome(west.operator.post('/v1/settlements', {}))).toBe('ok');
});

test('a message or an answer that was changed, is old, or is from no house counts for nothing', async () => {
  const { east, west, login, buy } = await startPeers();
  const session = await login();
  await buy(session);
  const { url, headers, body } = east.wire.messages.findLast((message) =>
    message.url.endsWith('/relay'),
  );
  const signed = {
    'farthing-key': headers['farthing-key'],
    'farthing-signature': headers['farthing-signature'],
  };
  const send = (text, house = east, path = url) =>
    house.farthing.as().send('POST', path, text, signed);

  expect((await send(String(body).replace('/story', '/other'))).status).toBe(401);
  expect((await send(body, east, '/peer/v1/entries')).status).toBe(401);
  expect((await send(body, west)).body.problem.code).toBe('unauthenticated');
  expect((await send(body)).body.content.reply).toMatchObject({ wholesale: '0.100000' });
  east.farthing.advance(301);
  expect((await send(body)).body.problem.detail).toMatch(/clocks differ/);
  expect(await east.farthing.events('Charged')).toHaveLength(1);

  west.farthing.advance(301);
  east.wire.alter = (text) => text.replaceAll('0.100000', '9.100000');
  await expect(buy(session)).rejects.toThrow(/without the signature of its key/);
  expect((await west.farthing.events('PeerSaleBooked')).map(({ data }) => data.wholesale)).toEqual([
    '0.100000',
  ]);
});

describe('the directory', () => {
  test('gives each id to one house, and a new seller can trade at once', async () => {
    const { east, west, login, buy } = await startPeers();
    const session = await login();
    for (const id of ['north', 'east', 'west'])
      expect(await outcome(west.admit(id, ['seller']))).toBe('409 member_exists');
    const fresh = await west.admit('fresh', ['seller']);
    await eventually(() => buy(session, undefined, 'k', fresh));

    // Both admit one id before either has heard of the other's.
    east.wire.mode = 'cut';
    const [first, second] = [
      await east.admit('twin', ['seller']),
      await west.admit('twin', ['seller']),
    ];
    await east.peers().syncDirectory();
    east.wire.mode = 'up';
    await eventually(async () =>
      expect((await west.peers().syncDirectory()).unlisted).toEqual(['twin']),
    );
    expect(await outcome(buy(session, undefined, undefined, second))).toBe('403 member_not_listed');
    expect(await outcome(buy(await login({}, west.south), undefined, undefined, first))).toBe(
      '403 member_not_listed',
    );
    expect(await west.gazette.get('/v1/directory')).toEqual(await east.peers().getDirectory());

    const admit = (id, terms) =>
      east
        .peers()
        .admitHouse(id, { ...west, ...terms })
        .catch(({ code, field }) => `${code} ${field}`);
    expect(await admit('other', { key: 'a'.repeat(64) })).toBe('house_exists installation');
    expect(await admit('north', { key: 'a'.repeat(64), installation: 'a'.repeat(16) })).toBe(
      'house_exists id',
    );
  });

  test('is kept, so peers trade while the root is down; and a token goes one hop, to a house that is in it', async () => {
    const tariff = { sellerFee: '0', homeFee: '0', valueClasses: {} };
    const [root, east, west] = await Promise.all([
      startHouse('root', { outsider: ['home'] }, tariff),
      startHouse('east', { north: ['home'] }, tariff),
      startHouse('west', { gazette: ['seller'] }, tariff),
    ]);
    await expect(west.peers().setRoot(root)).rejects.toMatchObject({ code: 'house_not_admitted' });
    await expect(west.peers().setRoot({ ...root, key: east.key })).rejects.toMatchObject({
      code: 'peer_unavailable',
    });
    await join(root, east, west);
    const tokenOf = async (home) => {
      await home.put('/v1/service-classes/basic', {
        currency: 'USD',
        markup: '1',
        sessionSeconds: 60,
      });
      return (await home.post('/v1/sessions', { user: 'ann', serviceClass: 'basic' })).token;
    };
    const [token, stranger] = [await tokenOf(east.north), await tokenOf(root.outsider)];
    const charge = (given, key) =>
      outcome(west.gazette.post('/v1/charges', { token: given, resource: '/', price: '1' }, key));

    root.wire.mode = 'cut';
    await west.farthing.restart();
    expect([
      await charge(token, 'first'),
      await charge(stranger),
      await charge(`${token}A`),
    ]).toEqual(['ok', '403 invalid_token', '403 invalid_token']);

    await east.operator.post('/v1/members/west/suspension', {});
    expect([await charge(token), await charge(token, 'first')]).toEqual([
      '403 peer_suspended',
      'ok',
    ]);
    await east.operator.delete('/v1/members/west/suspension');
    root.wire.mode = 'up';
    await root.peers().removeHouse('west');
    await eventually(() => east.peers().syncDirectory());
    expect(await charge(token)).toBe('403 peer_suspended');
    expect(await east.peers().reconcile('west')).toMatchObject({ agree: true, matched: 1 });
    expect(
      await east.peers().reconcile('west', { from: '2030-01-01T00:00:00.001Z' }),
    ).toMatchObject({ matched: 0 });
  });
});

test("a batch may mix houses' tokens, and a document's identifier goes to no other house", async () => {
  const { west, login, agreed } = await startPeers();
  const [foreign, local] = [await login(), await login({}, west.south)];
  const terms = {
    document: 'urn:map:1',
    royalty: '1',
    currency: 'USD',
    expiresAt: '2031-01-01T00:00:00Z',
    redirectUrl: 'https://maps.example/1',
  };
  const { identifier } = await west.gazette.post('/v1/document-identifiers', terms);
  const items = [
    { token: foreign.token, price: '1' },
    { token: local.token, price: '1' },
    { token: foreign.token, identifier },
  ];

  const reply = await west.gazette.post('/v1/charges/batch', {
    items: items.map((item) => ({ ...item, resource: '/a' })),
  });
  expect(reply.items).toMatchObject([
    { home: 'north' },
    { home: 'south' },
    { status: 400, field: 'identifier' },
  ]);
  await agreed(1);
});
