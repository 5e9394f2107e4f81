import { eventually } from '#testing';
import { outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { detailOf, flat, startLicensing } from './licensing.js';

const rows = ({ charges }) =>
  charges.map(
    ({ payer, resource, amount, rule }) =>
      `${payer.slice(0, 3)} ${resource} ${Number(amount)} ${rule}`,
  );

describe('starting', () => {
  test('a resource reached twice is charged once to each payer', async () => {
    const { define, license, start, north, ann } = await startLicensing();
    await define('K', { charge: { min: '1', max: '9' } });
    for (const id of ['B', 'C', 'D']) await define(id, { uses: ['K'] });
    await define('A', { uses: ['B', 'C', 'D'] });
    await license('D', 'A');

    const run = await start('A');
    const charges = [
      { resource: 'K', amount: '3' },
      { resource: 'K', amount: '4', payer: ann },
    ];
    expect(run.held).toBe('9.000000');
    expect(rows(await north.post(`/v1/runs/${run.id}/finish`, { charges }))).toEqual([
      'acc K 4 actual',
      'D K 3 actual',
    ]);
  });

  test('a license holds on the paths through its grantee, however far above, and on no other', async () => {
    const { define, license, start, finish, seatsInUse } = await startLicensing();
    await define('K', flat('1'));
    await define('M', { uses: ['K'] });
    await define('N', { uses: ['K'] });
    await define('B', { uses: ['M', 'N'] });
    await define('A', { uses: ['B', 'K'] });
    const held = await license('K', 'B', { seats: 1 });

    const run = await start('A');
    expect(run).toMatchObject({ licensed: ['K'], metered: ['K'], held: '1.000000' });
    expect(await seatsInUse(held)).toBe(1);
    await finish(run);
    expect((await start('M')).licensed).toEqual([]);
  });

  test("a parent's limit covers unlicensed descendants, and fails the run though the parent does not pay", async () => {
    const { define, license, start, gazette, seatsInUse, funds } = await startLicensing();
    await define('K', { charge: { min: '1', max: '4' } });
    await define('C', { uses: ['K'], ...flat('2') });
    await define('L', { licenseOnly: true });
    const terms = { currency: 'USD', uses: ['L', 'C'], accepts: [{ resource: 'C', max: '5' }] };
    await define('A', terms);
    const [own, taken] = [await license('L', 'A'), await license('K', 'C', { seats: 1 })];

    expect((await start('A')).held).toBe('2.000000');
    expect(await outcome(start('A'))).toBe('409 seats_taken');
    await gazette.delete(`/v1/licenses/${taken.id}`);
    expect(await detailOf(start('A'))).toBe(
      'C would charge from 3.000000 to 6.000000, and A accepts at most 5.000000.',
    );
    await gazette.put('/v1/resources/A', { ...terms, accepts: [{ resource: 'C', min: '4' }] });
    expect(await detailOf(start('A'))).toMatch(/A accepts at least 4/);
    // Only the first run has anything.
    expect([await seatsInUse(own), await funds()]).toEqual([1, [100, 2]]);
  });

  test("the user's exposure is held, and counts against the balance", async () => {
    const { define, start, funds } = await startLicensing();
    await define('ranged', { charge: { min: '2', max: '10' } });
    await define('endless', { charge: { min: '2' } });

    expect(await detailOf(start('ranged', '9'))).toBe(
      'ranged would charge from 2.000000 to 10.000000, and the user accepts at most 9.000000.',
    );
    expect(await outcome(start('endless', '1'))).toBe('402 range_not_accepted');
    expect((await start('endless', '70')).held).toBe('70.000000');
    const outcomes = await Promise.all(Array.from({ length: 6 }, () => outcome(start('ranged'))));
    expect(outcomes.sort()).toEqual([...Array(3).fill('402 insufficient_funds'), 'ok', 'ok', 'ok']);
    expect(await funds()).toEqual([100, 100]);
  });

  test('the charge is that of the nearest grantee that has its own', async () => {
    const { define, start, north, open, ann } = await startLicensing();
    const bob = await open('bob');
    const granteeCharges = [
      { grantee: 'group:north:lab', min: '3', max: '3' },
      { grantee: 'A', min: '1', max: '1' },
    ];
    await define('K', { ...flat('5'), granteeCharges });
    await define('B', { uses: ['K'] });
    await define('A', { uses: ['B'] });
    await north.put(`/v1/accounts/${ann}/groups`, { groups: ['lab'] });

    expect(await north.get(`/v1/accounts/${ann}/groups`)).toEqual({ groups: ['lab'] });
    expect((await start('A')).held).toBe('1.000000');
    expect((await start('B')).held).toBe('3.000000');
    expect((await start('B', '50', { account: bob })).held).toBe('5.000000');
  });

  test('a secret goes only to a successful run, is not in the log, and is replaced whole', async () => {
    const { farthing, define, start, gazette, north } = await startLicensing();
    await define('film', { ...flat('3'), secret: 'first key' });
    await define('sealed', { secret: 'never free' });

    expect(await outcome(start('sealed'))).toBe('403 license_required');
    expect((await start('film', '3', {}, north, 'k')).secrets).toEqual({ film: 'first key' });
    await gazette.put('/v1/resources/film', { currency: 'USD', ...flat('3') });
    expect((await start('film', '3', {}, north, 'k')).secrets).toEqual({ film: 'first key' });
    farthing.advance(86_400);
    expect((await start('film', '3', {}, north, 'k')).secrets).toEqual({});
    await gazette.put('/v1/resources/film', {
      currency: 'USD',
      ...flat('3'),
      secret: 'second key',
    });
    expect((await start('film')).secrets).toEqual({ film: 'second key' });

    expect(
      JSON.stringify([
        await farthing.events(),
        await gazette.get('/v1/resources/film'),
        farthing.logLines,
      ]),
    ).not.toMatch(/(first|second) key/);
    await eventually(async () => expect(await farthing.vaultIds('resource:')).toHaveLength(2));
  });

  test('one request sent four times at once takes one seat and one hold', async () => {
    const { define, license, start, finish, north, seatsInUse, funds } = await startLicensing();
    await define('K', flat('1'));
    await define('A', { uses: ['K'], ...flat('2') });
    const held = await license('K', 'A');

    const runs = await Promise.all(
      Array.from({ length: 4 }, () => start('A', '9', {}, north, 'once')),
    );
    expect(new Set(runs.map((run) => JSON.stringify(run))).size).toBe(1);
    expect([await seatsInUse(held), await funds()]).toEqual([1, [100, 2]]);
    await finish(runs[0]);
    expect(await start('A', '9', {}, north, 'once')).toEqual(runs[0]);
    expect([await seatsInUse(held), await funds()]).toEqual([0, [100, 0]]);
  });

  test("it is refused for another home's account, another currency and a suspended owner", async () => {
    const { define, start, south, operator, north } = await startLicensing();
    await define('A', flat('1'));
    await define('euro', { currency: 'EUR' });
    const card = await north.post('/v1/cards', {
      value: '5',
      currency: 'USD',
      expiresAt: '2031-01-01T00:00:00Z',
    });
    const run = await start('A');

    expect(await outcome(start('A', '1', {}, south))).toBe('404 account_not_found');
    expect(await outcome(south.post(`/v1/runs/${run.id}/finish`, {}))).toBe('404 run_not_found');
    expect(await outcome(south.get(`/v1/runs/${run.id}`))).toBe('404 run_not_found');
    expect(await outcome(start('nothing'))).toBe('404 resource_not_found');
    expect(await outcome(start('euro'))).toBe('422 currency_mismatch');
    expect(await outcome(start('A', '1', { account: card.account }))).toBe('422 account_expires');
    await operator.post('/v1/members/gazette/suspension', {});
    expect(await outcome(start('A'))).toBe('403 owner_suspended');
  });

  test('a graph with too many paths is refused rather than walked', async () => {
    const { define, start } = await startLicensing();
    let uses = [];
    for (let level = 0; level < 14; level++) {
      await Promise.all([define(`l${level}`, { uses }), define(`r${level}`, { uses })]);
      uses = [`l${level}`, `r${level}`];
    }
    expect(await outcome(start('l9'))).toBe('ok');
    expect(await outcome(start('l13'))).toBe('422 graph_too_large');
  });
});

describe('acquiring more', () => {
  test('beneath a parent only what that declares, at its cost and within the limits above it', async () => {
    const { define, license, start, acquire, finish, balances, atlas } = await startLicensing();
    for (const id of ['one', 'two', 'other']) await define(id, flat('3'), atlas);
    await define('palette', { mayUse: ['one', 'two'] });
    await define('A', { uses: ['palette'], accepts: [{ resource: 'palette', max: '4' }] });
    await license('A', 'anyone');
    const run = await start('A', '0');

    expect(await outcome(acquire(run, 'other', { parent: 'palette' }))).toBe('422 undeclared_use');
    expect(await outcome(acquire(run, 'one', { parent: 'other' }))).toBe('422 not_in_run');
    expect((await acquire(run, 'one', { parent: 'palette' })).held).toBe('0.000000');
    expect(await detailOf(acquire(run, 'two', { parent: 'palette' }))).toMatch(
      /^palette would charge from 6.*A accepts at most 4/,
    );
    expect(await outcome(acquire(run, 'other'))).toBe('402 range_not_accepted');
    expect((await acquire(run, 'other', { accept: { max: '3' } })).held).toBe('3.000000');

    expect(await outcome(finish(run, { two: '3' }))).toBe('422 not_in_run');
    await finish(run, { one: '3', other: '3' });
    expect(await balances()).toEqual({ A: -3, one: 3, other: 3 });
  });

  test('a seat is taken once for the run, and one that a failed acquisition took is freed', async () => {
    const { define, license, start, acquire, finish, seatsInUse } = await startLicensing();
    await define('A');
    await define('full', flat('9'));
    await define('plugin', flat('1'));
    await define('suite', { uses: ['full'] });
    const [plugin, suite] = [await license('plugin', 'anyone'), await license('suite', 'anyone')];
    await license('full', 'anyone', { seats: 1 });
    await define('both', { uses: ['full', 'plugin'] });
    await start('full');
    const run = await start('A', '0');

    expect(await outcome(acquire(run, 'both'))).toBe('409 seats_taken');
    expect(await seatsInUse(plugin)).toBe(0);
    await Promise.all([acquire(run, 'plugin'), acquire(run, 'plugin'), acquire(run, 'suite')]);
    expect([await seatsInUse(plugin), await seatsInUse(suite)]).toEqual([1, 1]);
    await finish(run);
    expect([await seatsInUse(plugin), await seatsInUse(suite)]).toEqual([0, 0]);
  });
});

describe('finishing', () => {
  test('a charge above the maximum gets the minimum, and bars the resource for that grantee until it is cleared', async () => {
    const { farthing, define, start, finish, operator, gazette, atlas, south, open, clientOf } =
      await startLicensing();
    await define('B', { charge: { min: '1', max: '5' } });
    await define('A', { uses: ['B'] });
    await define('other', { uses: ['B'] });
    expect(rows(await finish(await start('A'), { B: '5.000001' }))).toEqual([
      'acc B 1 above_maximum',
    ]);

    expect(await detailOf(start('A'))).toBe(
      'B charged above its maximum, and is barred for A until the operator clears it.',
    );
    expect(await outcome(start('other'))).toBe('ok');
    expect(await outcome(start('A', '5', { account: await open('sam', '9', south) }, south))).toBe(
      'ok',
    );
    const { items } = await clientOf(gazette).listBars();
    expect(items).toMatchObject([
      { resource: 'B', grantee: 'A', home: 'north', presented: '5.000001' },
    ]);
    expect((await atlas.get('/v1/bars')).items).toEqual([]);
    expect(await outcome(gazette.delete(`/v1/bars/${items[0].id}`))).toBe('403 forbidden');

    await clientOf(operator).clearBar(items[0].id);
    // Going through the log again must not bring the bar back.
    await farthing.server.close();
    await farthing.withStores(({ readStore }) => readStore.drop('sys_checkpoints'));
    farthing.advance(1);
    await farthing.restart();
    await eventually(async () =>
      expect(
        (await operator.get('/v1/projections')).items.every(({ lagSeconds }) => lagSeconds === 0),
      ).toBe(true),
    );
    expect(await outcome(start('A'))).toBe('ok');
    expect(await farthing.events('ResourceBarred')).toHaveLength(1);
  });

  test('it happens once, on the terms of the start, and keeps what heartbeats reported', async () => {
    const { define, start, finish, north, gazette, funds, clientOf, ann } = await startLicensing();
    for (const id of ['B', 'C', 'D']) await define(id, { charge: { min: '1', max: '5' } });
    await define('A', { uses: ['B', 'C', 'D'] });
    const run = await start('A');
    await gazette.put('/v1/resources/B', { currency: 'USD', ...flat('50') });
    await clientOf(north).renewRun(run.id, {
      charges: [
        { resource: 'B', amount: '2' },
        { resource: 'C', amount: '2' },
      ],
    });

    const twice = [
      { resource: 'B', amount: '1' },
      { resource: 'B', amount: '1' },
    ];
    expect(await outcome(north.post(`/v1/runs/${run.id}/finish`, { charges: twice }))).toBe(
      '400 invalid_request',
    );
    const outcomes = await Promise.all([1, 2].map(() => outcome(finish(run, { B: '4' }))));
    expect(outcomes.sort()).toEqual(['409 run_over', 'ok']);
    expect(rows(await clientOf(north).getRun(run.id))).toEqual([
      'acc B 4 actual',
      'acc C 2 actual',
    ]);
    expect(await funds()).toEqual([94, 0]);
    expect(
      (await clientOf(north).listRuns({ account: ann, status: 'finished' })).items,
    ).toMatchObject([{ id: run.id, paid: '6.000000' }]);
    expect((await north.get('/v1/runs?status=running')).items).toEqual([]);
  });
});

describe('leases', () => {
  test('a dead run frees its seat and pays for what it reported, across a changed lease and a restart', async () => {
    const { farthing, define, license, start, finish, north, funds, seatsInUse } =
      await startLicensing();
    await define('K', { licenseOnly: true });
    await define('A', { uses: ['K'], charge: { min: '1', max: '8' } });
    const held = await license('K', 'A', { seats: 1 });
    const run = await start('A', '8', { leaseSeconds: 60 });
    farthing.advance(59);
    await north.post(`/v1/runs/${run.id}/heartbeats`, {
      leaseSeconds: 600,
      charges: [{ resource: 'A', amount: '3' }],
    });

    farthing.advance(599);
    await farthing.restart();
    expect(await outcome(start('A'))).toBe('409 seats_taken');
    farthing.advance(1);
    await eventually(async () => expect(await seatsInUse(held)).toBe(0));
    expect(await funds()).toEqual([97, 0]);
    expect(await detailOf(finish(run, { A: '1' }))).toMatch(/has expired/);
    expect(await outcome(north.post(`/v1/runs/${run.id}/heartbeats`, {}))).toBe('409 run_over');
    expect(await north.get(`/v1/runs/${run.id}`)).toMatchObject({
      status: 'expired',
      paid: '3.000000',
    });
  });

  test('more runs than one append can end all die, and none is paid twice', async () => {
    const { farthing, define, start, funds, balances } = await startLicensing();
    const uses = Array.from({ length: 60 }, (_, index) => `part-${index}`);
    await Promise.all(uses.map((id) => define(id, { ...flat('0.1'), secret: 's' })));
    await define('A', { uses });
    await Promise.all(Array.from({ length: 7 }, () => start('A')));

    farthing.advance(300);
    await eventually(async () => expect(await funds()).toEqual([58, 0]));
    expect((await balances())['part-59']).toBe(0.7);
  });

  test('a seat whose request died is found again by its retry, or else freed', async () => {
    const { farthing, define, license, start, north, seatsInUse } = await startLicensing();
    await define('A');
    const held = await license('A', 'anyone', { seats: 2 });
    await interceptAppends(farthing, failingAt('RunStarted'));
    for (const key of ['retried', 'forgotten'])
      expect(await outcome(start('A', '0', {}, north, key))).toBe('503 store_unavailable');

    await farthing.restart();
    expect(await outcome(start('A'))).toBe('409 seats_taken');
    expect(await outcome(start('A', '0', {}, north, 'retried'))).toBe('ok');
    farthing.advance(60);
    await eventually(async () => expect(await seatsInUse(held)).toBe(1));
    expect(await outcome(start('A', '0', {}, north, 'forgotten'))).toBe('409 run_abandoned');
  });

  test('a crash just after a finish leaves no seat taken and no bar missing', async () => {
    const { farthing, define, license, start, finish, seatsInUse } = await startLicensing();
    await define('K', flat('1'));
    await define('A', { uses: ['K'] });
    const held = await license('A', 'anyone');
    const run = await start('A');
    await interceptAppends(farthing, failingAt('ResourceBarred'));
    expect(await outcome(finish(run, { K: '2' }))).toBe('503 store_unavailable');

    await farthing.restart();
    await eventually(async () => expect(await seatsInUse(held)).toBe(0));
    expect(await outcome(start('A'))).toBe('403 resource_barred');
  });
});

describe('the client wraps a run', () => {
  test('with heartbeats that carry its reports, and finishes it even if the work throws', async () => {
    const { farthing, define, north, clientOf, ann, funds } = await startLicensing();
    await define('A', { charge: { min: '0', max: '9' } });
    const request = { resource: 'A', account: ann, accept: { max: '9' }, leaseSeconds: 1 };

    const ended = await clientOf(north).run(request, async (run) => {
      run.report('A', '2');
      await eventually(async () =>
        expect((await farthing.events('RunRenewed'))[0].data.usage).toMatchObject([
          { amount: '2.000000' },
        ]),
      );
      expect(() => run.report('A', 3)).toThrow(/decimal string/);
      expect(() => run.report('a', '3')).toThrow(/neither licensed nor metered/);
      expect(() => run.report('A', '3', { accept: { max: 5 } })).toThrow(/accept.max must be a/);
      expect(() => run.report('A', '3', { accept: { min: '10', max: '9.5' } })).toThrow(
        /below min/,
      );
      expect(() => run.report('A', '3', { payer: 'ann' })).toThrow(/neither the run's account/);
      run.report('A', '3', { payer: ann, accept: { min: '3', max: '10' } });
      return 'done';
    });
    expect(ended).toMatchObject({ result: 'done', paid: '3.000000' });

    const failing = (run) => {
      run.report('A', '1');
      throw new Error('the work failed');
    };
    await expect(clientOf(north).run(request, failing)).rejects.toThrow('the work failed');
    expect(await funds()).toEqual([96, 0]);
  });

  test.each([
    ['has died', (farthing) => farthing.advance(2), 'run_over'],
    ['cannot be renewed', (farthing) => farthing.server.close(), 'no_reply'],
  ])('and tells the work when the run %s', async (_, lose, code) => {
    const { farthing, define, north, clientOf, ann } = await startLicensing();
    await define('A');
    const request = { resource: 'A', account: ann, accept: { max: '0' }, leaseSeconds: 1 };

    const running = clientOf(north, { retries: 0 }).run(request, async ({ signal }) => {
      await lose(farthing);
      await eventually(() => expect(signal.aborted).toBe(true));
      signal.throwIfAborted();
    });
    await expect(running).rejects.toMatchObject({ code });
  });
});
