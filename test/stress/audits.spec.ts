import { join } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import { balances } from '#payments/accounts';
import { FarthingClient } from '#sdk/client';
import { History, openStores } from '#server';
import { eventually } from '#testing';
import { Farthing, foundNetwork, newLedgerEnvironment, outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { join as joinHouses, startHouse } from '../api/peers.js';

/** On the embedded stores, since these tests reach into their files. */
async function startAudited() {
  const network = await foundNetwork(await Farthing.start(newLedgerEnvironment({})));
  const { farthing, operator, login, buy } = network;
  const session = await login();
  await buy(session);
  await operator.post('/v1/settlements', {});
  const charge = await buy(session, { price: '2' });
  await eventually(async () => {
    const { items } = await operator.get('/v1/projections');
    const head = (await farthing.events()).at(-1).position;
    expect(items.filter(({ position }) => position < head)).toEqual([]);
  });
  const tamper = (file, sql) => new DatabaseSync(join(farthing.folder, `${file}.db`)).exec(sql);
  return { ...network, session, charge, tamper };
}

const auditOf = (farthing, projections) =>
  farthing.withStores(async (stores) => {
    const history = new History(stores, projections);
    await history.openLog();
    return history.audited.run();
  });

const finished = (caller) =>
  eventually(async () => {
    const audit = await caller.get('/v1/audits/latest');
    expect(audit.status).not.toBe('running');
    return audit;
  });

describe('the audit of a store', () => {
  test('has no finding while charges, transfers and settlements go on', async () => {
    const { farthing, operator, north, session, buy } = await startAudited();
    const open = async (user) =>
      (await north.post('/v1/accounts', { user, currency: 'USD', prepaid: true })).id;
    const [from, to] = [await open('a'), await open('b')];
    await north.post(`/v1/accounts/${from}/top-ups`, { amount: '1000', reference: 'first' });
    let auditing = true;
    const load = [
      () => buy(session),
      () => north.post('/v1/transfers', { from, to, amount: '0.01' }),
      () => operator.post('/v1/settlements', {}),
    ].map(async (request) => {
      while (auditing) await request();
    });

    const reports = [await auditOf(farthing), await auditOf(farthing)];
    auditing = false;
    await Promise.all(load);
    expect(reports).toMatchObject([{ findings: [] }, { findings: [] }]);
    expect(reports[1].events).toBeGreaterThan(reports[0].events);
  });

  test('names documents that were changed, lost or added in any read model', async () => {
    const { farthing, charge, tamper } = await startAudited();
    tamper(
      'read-models',
      `UPDATE statements SET body = json_set(body, '$.net', '9.000000') WHERE id = '1/north/USD';
       DELETE FROM purchases WHERE id = '${charge.id}';
       INSERT INTO settlements SELECT '7', generation, position, json_set(body, '$._id', '7') FROM settlements`,
    );
    const code = 'read_model_differs';
    expect((await auditOf(farthing)).findings).toEqual([
      { code, projection: 'purchases', document: charge.id, detail: 'The document is missing' },
      { code, projection: 'settlements', document: '7', detail: 'No event gives this document' },
      {
        code,
        projection: 'statements',
        document: '1/north/USD',
        detail: expect.stringMatching(/in net$/),
      },
    ]);
  });

  test("shows a wrong balance even where the projection's own fold gives it", async () => {
    const { farthing, tamper } = await startAudited();
    const id = 'operator:fees:USD';
    const wrong = (update) => ({
      ...update,
      adds: { ...update.adds, balance: 0n },
      fold: (old) => ({ ...update.fold(old), balance: '9.000000' }),
    });
    const project = (event) =>
      balances.project(event).map((each) => (each.id === id ? wrong(each) : each));
    tamper(
      'read-models',
      `UPDATE balances SET body = json_set(body, '$.balance', '9.000000') WHERE id = '${id}'`,
    );

    const { stream, revision } = (await farthing.events('Charged')).at(-1);
    expect((await auditOf(farthing, [{ ...balances, project }])).findings).toMatchObject([
      { document: id, stream, revision, detail: expect.stringContaining('add up to 0.094500') },
    ]);
  });

  test.each([
    ['changed', `UPDATE events SET data = replace(data, 'story', 'other')`, 'hash_mismatch'],
    ['unreadable', `UPDATE events SET data = '{'`, 'log_unreadable'],
    ['lost', 'DELETE FROM events', 'read_models_foreign'],
  ])('shows that the last event is %s', async (_, sql, code) => {
    const { farthing, tamper } = await startAudited();
    await farthing.server.close();
    tamper('events', `${sql} WHERE position = (SELECT max(position) FROM events)`);
    expect((await auditOf(farthing)).findings[0]).toMatchObject({ code });
  });

  test('passes with a transfer that a crash left, and after it is finished', async () => {
    const { farthing, north } = await startAudited();
    const { code } = await north.post('/v1/vouchers', { amount: '3', currency: 'USD' });
    await interceptAppends(farthing, failingAt('TransferReceived'));
    expect(await outcome(north.post('/v1/voucher-redemptions', { code, user: 'bob' }))).toBe(
      '503 store_unavailable',
    );
    expect(await auditOf(farthing)).toMatchObject({ passed: true, underWay: 1 });

    await farthing.restart();
    await eventually(async () =>
      expect(await auditOf(farthing)).toMatchObject({ passed: true, underWay: 0 }),
    );
  });

  test('has a rule for both sides of a sale between two clearing houses', async () => {
    const tariff = { sellerFee: '0.035', homeFee: '0.01', valueClasses: {} };
    const [east, west] = await Promise.all([
      startHouse('east', { north: ['home'] }, tariff),
      startHouse('west', { gazette: ['seller'] }, tariff),
    ]);
    await joinHouses(east, east, west);
    await east.north.put('/v1/service-classes/basic', {
      currency: 'USD',
      markup: '1.25',
      sessionSeconds: 60,
    });
    const { token } = await east.north.post('/v1/sessions', { user: 'ann', serviceClass: 'basic' });
    const { id } = await west.gazette.post('/v1/charges', {
      token,
      resource: '/a',
      price: '0.333333',
    });
    await west.gazette.post(`/v1/charges/${id}/refunds`, { amount: '0.1' });
    await eventually(async () =>
      expect(await west.farthing.events('PeerRefundBooked')).toHaveLength(1),
    );

    for (const { farthing, operator } of [east, west]) {
      await operator.post('/v1/settlements', {});
      expect(await auditOf(farthing)).toMatchObject({ findings: [], unexplainedTypes: [] });
    }
  });
});

describe('an audit on request', () => {
  test('waits for a node that does background work, and any node shows its result', async () => {
    const { farthing, operator, north } = await startAudited();
    await farthing.restart({}, { role: 'api' });
    const { audit } = new FarthingClient({ url: farthing.server.url, key: operator.key });
    expect(await outcome(operator.get('/v1/audits/latest'))).toBe('404 audit_not_found');
    expect(await outcome(north.post('/v1/audits', {}))).toBe('403 forbidden');

    const started = await audit.startAudit({ idempotencyKey: 'first' });
    farthing.advance(1);
    expect(started).toMatchObject({ status: 'running', events: 0, findings: [] });
    expect([await audit.startAudit(), await audit.getLatestAudit()]).toEqual([started, started]);

    await farthing.startNode();
    const result = await finished(operator);
    expect(result).toEqual({
      status: 'passed',
      startedAt: '2030-01-01T00:00:00.000Z',
      finishedAt: '2030-01-01T00:00:01.000Z',
      events: (await farthing.events()).length,
      findings: [],
      unexplainedTypes: [],
    });
    expect(await audit.startAudit({ idempotencyKey: 'first' })).toEqual(result);
  });

  test('starts over after a store has failed, and keeps its findings from members', async () => {
    const { farthing, operator, gazette, tamper } = await startAudited();
    tamper('read-models', `UPDATE statements SET body = json_set(body, '$.sales', '9')`);
    const stores = openStores(farthing.settings);
    const readAll = stores.events.readAll.bind(stores.events);
    const faults = [failingAt('reading')];
    stores.events.readAll = async (after, limit) => {
      faults.pop()?.(['reading']);
      return readAll(after, limit);
    };
    await farthing.restart({}, { stores });

    await operator.post('/v1/audits', {});
    const result = await finished(operator);
    expect(result).toMatchObject({
      status: 'failed',
      findings: [{ projection: 'statements' }, {}],
    });
    expect(await finished(gazette)).toEqual({ ...result, findings: [] });
    expect(farthing.logLines.join()).toContain('"task":"audit"');
  });
});
