import { hash, randomUUID } from 'node:crypto';
import { hashedText, Log } from '#kernel/ledger';
import { FarthingClient, verifyProof } from '#sdk/client';
import { SealSigner } from '#sdk/seals';
import { KeyRing } from '#stores/keys';
import { eventually } from '#testing';
import { outcome, startNetwork } from '../harness/farthing.js';

async function startSealed() {
  const network = await startNetwork();
  const { farthing, operator, atlas, login, buy } = network;
  const auditOf = ({ key }) => new FarthingClient({ url: farthing.server.url, key }).audit;
  const session = await login();
  const charge = await buy(session);
  await buy(session, { price: '0.777', resource: '/map' }, atlas);
  const settle = () => operator.post('/v1/settlements', {});
  await settle();
  const keys = async () => (await auditOf({}).listSealKeys()).items;
  return { ...network, auditOf, session, charge, settle, keys };
}

test('each side proves its own view of a charge, and its own statement', async () => {
  const { north, gazette, auditOf, session, charge, keys } = await startSealed();
  const { hash: sealHash } = await auditOf(north).getSeal('1');
  const sale = { ...charge, valueClass: undefined };

  for (const [member, view] of [
    [gazette, { role: 'seller', sellerFee: '0.003500' }],
    [north, { role: 'home', homeFee: '0.001000', account: session.account, session: session.id }],
  ]) {
    const { statements, closedAt } = await member.get('/v1/settlements/1');
    const proven = {
      valid: true,
      installation: expect.any(String),
      settlement: 1,
      closedAt,
      sealHash,
      statements,
    };
    expect(verifyProof(await auditOf(member).getChargeProof(charge.id), await keys())).toEqual({
      ...proven,
      charge: { ...sale, ...view },
    });
    expect(verifyProof(await auditOf(member).getStatementProof('1'), await keys())).toEqual(proven);
  }
});

test("a seller's proof has nothing of the customer or of others, and nothing to derive their salts from", async () => {
  const { farthing, operator, north, gazette, session, charge } = await startSealed();
  const path = `/v1/charges/${charge.id}/proof`;
  const [proof, homes] = [await gazette.get(path), await north.get(path)];
  const secrets = [
    ...[session.account, session.id, 'atlas', '0.777', homes.charge.salt, homes.statements[0].salt],
    ...(await farthing.events()).flatMap(({ id, hash }) => [id, hash]),
  ];
  expect(secrets.filter((secret) => JSON.stringify(proof).includes(secret))).toEqual([]);
  expect([await operator.get(path), await operator.get(`${path}?role=home`)]).toEqual([
    proof,
    homes,
  ]);
});

test('a proof is refused to strangers, and before the settlement', async () => {
  const { operator, gazette, atlas, south, session, buy, charge } = await startSealed();
  const open = await buy(session);
  const calls = [
    atlas.get(`/v1/charges/${charge.id}/proof`),
    south.get(`/v1/charges/${charge.id}/proof`),
    gazette.get(`/v1/charges/${charge.id}/proof?role=home`),
    gazette.get('/v1/settlements/1/proof?member=atlas'),
    gazette.get(`/v1/charges/${open.id}/proof`),
    gazette.get('/v1/settlements/2/seal'),
    operator.get('/v1/settlements/1/proof'),
  ];
  expect(await Promise.all(calls.map(outcome))).toEqual([
    '404 charge_not_found',
    '404 charge_not_found',
    '403 forbidden',
    '403 forbidden',
    '409 not_sealed',
    '404 settlement_not_found',
    '400 invalid_request',
  ]);
});

test('no part of a proof can be changed', async () => {
  const { gazette, charge, keys } = await startSealed();
  const [proof, trusted] = [await gazette.get(`/v1/charges/${charge.id}/proof`), await keys()];
  const reasonAfter = (change) => {
    const forged = structuredClone(proof);
    change(forged);
    return verifyProof(forged, trusted).reason;
  };
  const changes = [
    [({ charge }) => (charge.facts.wholesale = '0.200000'), 'charge_not_sealed'],
    [({ charge }) => (charge.facts.note = 'paid twice'), 'charge_not_sealed'],
    [({ charge }) => (charge.facts.role = 'home'), 'charge_not_sealed'],
    [({ charge }) => charge.index++, 'charge_not_sealed'],
    [({ charge }) => charge.path.reverse(), 'charge_not_sealed'],
    [({ charge }) => (charge.leaf[0] += 'zz'), 'malformed'],
    [({ statements }) => (statements[0].facts.payable = '9.000000'), 'statement_not_sealed'],
    [({ seal }) => seal.settlement++, 'bad_signature'],
    [({ seal }) => (seal.root = seal.statementsRoot), 'bad_signature'],
    [(all) => (all.seal = new SealSigner(Buffer.alloc(32)).sign(all.seal)), 'unknown_key'],
    [(all) => delete all.seal, 'malformed'],
    [
      ({ charge }) => (charge.facts = Object.fromEntries(Object.entries(charge.facts).reverse())),
      undefined,
    ],
  ];
  expect(changes.map(([change]) => reasonAfter(change))).toEqual(
    changes.map(([, reason]) => reason),
  );
});

test('charges are proved wherever they fall in a period of several blocks', async () => {
  const { farthing, gazette, session, settle, keys } = await startSealed();
  const items = Array(600).fill({ token: session.token, resource: '/a', price: '0.01' });
  await gazette.post('/v1/charges/batch', { items });
  await settle();
  await settle();
  const events = await farthing.events();
  const period = events.slice(events.findIndex(({ type }) => type === 'PeriodClosed') + 1);

  for (const index of [10, 511, 512, 600]) {
    const { id } = period[index].data;
    const proof = await gazette.get(`/v1/charges/${id}/proof`);
    expect(proof.charge.index).toBe(index);
    expect(verifyProof(proof, await keys())).toMatchObject({ settlement: 2, charge: { id } });
  }
});

test('seals are chained, and old ones stay valid when the ring has dropped their key', async () => {
  const { farthing, operator, gazette, charge, settle, keys } = await startSealed();
  const [oldKey, newKey] = [farthing.environment.FARTHING_KEY_RING, KeyRing.generate()];
  const before = await gazette.get(`/v1/charges/${charge.id}/proof`);
  await farthing.restart({ FARTHING_KEY_RING: `${newKey},${oldKey}` });
  await eventually(() =>
    expect(farthing.logLines.join()).toContain('sealed by the newest key alone'),
  );
  await farthing.restart({ FARTHING_KEY_RING: newKey });
  await settle();

  const seals = [
    await gazette.get('/v1/settlements/1/seal'),
    await gazette.get('/v1/settlements/2/seal'),
  ];
  expect(seals.map(({ previous }) => previous)).toEqual([null, seals[0].hash]);
  expect((await keys()).map(({ id }) => id)).toEqual(seals.map(({ keyId }) => keyId));
  expect(await gazette.get(`/v1/charges/${charge.id}/proof`)).toEqual(before);
  expect(verifyProof(before, await keys()).valid).toBe(true);
  await operator.post('/v1/audits', {});
  await eventually(async () =>
    expect((await operator.get('/v1/audits/latest')).status).toBe('passed'),
  );
});

test('a key that was slipped into the store is not published', async () => {
  const { farthing, keys } = await startSealed();
  const genuine = await keys();
  const [last] = await farthing.events('SealKeyPublished');
  const data = { ...last.data, ...new SealSigner(Buffer.alloc(32)).key };
  const event = { ...last, id: randomUUID(), revision: 1, previousHash: last.hash, data };
  await farthing.withStores(({ events }) =>
    new Log(events).append([{ ...event, hash: hash('sha256', hashedText(event)) }]),
  );
  expect([await keys(), (await farthing.events('SealKeyPublished')).length]).toEqual([genuine, 2]);
});
