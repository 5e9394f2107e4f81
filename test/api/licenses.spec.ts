import { eventually } from '#testing';
import { allItems, outcome } from '../harness/farthing.js';
import { failingAt, interceptAppends } from '../harness/faults.js';
import { flat, startLicensing } from './licensing.js';

const fieldOf = (call) =>
  call.then(
    () => 'ok',
    ({ reply }) => `${reply.status} ${reply.body.field}`,
  );

describe('resources', () => {
  test('no definition makes a cycle, not even two at once', async () => {
    const { define, gazette, atlas } = await startLicensing();
    await define('K');
    await define('C', { uses: ['K'] });
    await define('A', { uses: ['C'] });
    await define('X');
    await define('Y', {}, atlas);
    const change = (id, uses, owner = gazette) =>
      outcome(owner.put(`/v1/resources/${id}`, { currency: 'USD', uses }));

    expect(await outcome(define('self', { uses: ['self'] }))).toBe('422 resource_cycle');
    expect(await change('K', ['A'])).toBe('422 resource_cycle');
    expect((await Promise.all([change('X', ['Y']), change('Y', ['X'], atlas)])).sort()).toEqual([
      '422 resource_cycle',
      'ok',
    ]);
  });

  test('only its owner sees and changes one', async () => {
    const { define, gazette, atlas, clientOf } = await startLicensing();
    await define('A', flat('1'));

    expect(await outcome(define('A', {}, atlas))).toBe('409 resource_exists');
    expect(await outcome(atlas.put('/v1/resources/A', { currency: 'USD' }))).toBe(
      '404 resource_not_found',
    );
    expect(await outcome(atlas.get('/v1/resources/A'))).toBe('404 resource_not_found');
    expect(await outcome(gazette.put('/v1/resources/A', { currency: 'EUR' }))).toBe(
      '409 currency_fixed',
    );
    expect((await clientOf(atlas).listResources()).items).toEqual([]);
    await clientOf(gazette).changeResource('A', { currency: 'USD', licenseOnly: true });
    const changed = await clientOf(gazette).getResource('A');
    expect(changed).toMatchObject({ licenseOnly: true, balance: '0.000000' });
    expect(changed.charge).toBeUndefined();
  });

  test('a fault names its field, and writes nothing', async () => {
    const { farthing, define } = await startLicensing();
    await define('euro', { currency: 'EUR' });
    const cases = [
      ['anyone', {}, '400 id'],
      ['acc_1', {}, '400 id'],
      ['A', { currency: 'POINTS' }, '400 currency'],
      ['A', { charge: { min: '2', max: '1' } }, '400 charge.max'],
      ['A', { charge: { min: 2 } }, '400 charge.min'],
      ['A', { ...flat('1'), licenseOnly: true }, '400 licenseOnly'],
      ['A', { accepts: [{ resource: 'euro', max: '1' }] }, '400 accepts[0].resource'],
      ['A', { granteeCharges: [{ grantee: 'group:', min: '1' }] }, '400 granteeCharges[0].grantee'],
      ['A', { uses: ['euro'], secret: 's' }, '422 uses[0]'],
      ['A', { mayUse: ['missing'] }, '422 mayUse[0]'],
    ];
    for (const [id, terms, expected] of cases)
      expect(await fieldOf(define(id, terms))).toBe(expected);
    expect(await farthing.events('ResourceDefined')).toHaveLength(1);
    expect(await farthing.vaultIds('resource:')).toEqual([]);
  });
});

describe('licenses', () => {
  test('a grantee is a resource, an account, a group, a whole home or anyone', async () => {
    const { define, license, start, open, north, south, ann, clientOf } = await startLicensing();
    const [bob, sam] = [await open('bob'), await open('sam', '9', south)];
    await clientOf(north).setGroups(bob, ['lab']);
    await south.put(`/v1/accounts/${sam}/groups`, { groups: ['lab'] });
    const covered = {};
    for (const [id, grantee] of Object.entries({
      account: ann,
      group: 'group:north:lab',
      home: 'group:north',
      all: 'anyone',
    })) {
      await define(id, flat('1'));
      await license(id, grantee);
      const runs = [
        await start(id),
        await start(id, '1', { account: bob }),
        await start(id, '1', { account: sam }, south),
      ];
      covered[id] = runs.map(({ licensed }) => licensed.length).join('');
    }
    expect(covered).toEqual({ account: '100', group: '010', home: '110', all: '111' });

    for (const grantee of ['nobody', 'group:gazette', `acc_${'0'.repeat(32)}`])
      expect(await fieldOf(license('all', grantee))).toMatch(/^4.. grantee$/);
    expect(await outcome(south.put(`/v1/accounts/${ann}/groups`, { groups: [] }))).toBe(
      '404 account_not_found',
    );
    expect((await clientOf(north).listLicenses({ as: 'holder' })).items).toHaveLength(3);
  });

  test('the seats of several add up, and each ends by its own date or by revocation', async () => {
    const { farthing, define, license, start, finish, gazette, atlas, clientOf } =
      await startLicensing();
    await define('A', flat('1'));
    await license('A', 'anyone', { seats: 1, endsAt: '2030-01-01T01:01:00+01:00' });
    const second = await license('A', 'anyone', { seats: 2 });
    const licensedOfFour = async () => {
      const runs = await Promise.all([1, 2, 3, 4].map(() => start('A')));
      await Promise.all(runs.map((run) => finish(run)));
      return runs.filter(({ licensed }) => licensed.length).length;
    };

    expect(await licensedOfFour()).toBe(3);
    farthing.advance(60);
    expect(await licensedOfFour()).toBe(2);
    expect(await outcome(atlas.delete(`/v1/licenses/${second.id}`))).toBe('404 license_not_found');
    expect(await outcome(atlas.get(`/v1/licenses/${second.id}`))).toBe('404 license_not_found');
    await clientOf(gazette).revokeLicense(second.id);
    expect(await licensedOfFour()).toBe(0);
    expect((await allItems(gazette, '/v1/licenses')).map(({ status }) => status)).toEqual([
      'expired',
      'revoked',
    ]);
    expect(await fieldOf(license('A', 'anyone', { endsAt: '2020-01-01T00:00:00Z' }))).toBe(
      '400 endsAt',
    );
    expect(await fieldOf(license('A', 'anyone', { days: 1, endsAt: '2040-01-01T00:00:00Z' }))).toBe(
      '400 endsAt',
    );
  });

  test('a vendor issues one license for the component, grantee and term that the owner authorized', async () => {
    const { define, license, gazette, atlas, clientOf } = await startLicensing();
    await define('C');
    await define('D');
    const sell = (terms, grantor = 'C', grantee = 'group:north') =>
      fieldOf(license(grantor, grantee, terms, atlas));
    const leave = { vendor: 'atlas', grantor: 'C', grantee: 'group:north', days: 365, seats: 5 };

    expect(await sell({ days: 365 })).toBe('403 grantor');
    expect(await outcome(atlas.post('/v1/license-authorizations', leave))).toBe(
      '404 resource_not_found',
    );
    await clientOf(gazette).withdrawAuthorization(
      (await clientOf(gazette).authorizeVendor(leave)).id,
    );
    expect(await sell({ days: 365 })).toBe('403 grantor');

    await clientOf(gazette).authorizeVendor(leave);
    expect(await sell({ days: 365 }, 'D')).toBe('403 grantor');
    expect(await sell({ days: 365 }, 'C', 'anyone')).toBe('403 grantor');
    expect([await sell({ days: 366 }), await sell({}), await sell({ days: 1, seats: 6 })]).toEqual([
      '403 days',
      '403 days',
      '403 seats',
    ]);
    expect((await Promise.all([sell({ days: 365 }), sell({ days: 365 })])).sort()).toEqual([
      '403 grantor',
      'ok',
    ]);
    expect((await atlas.get('/v1/licenses?as=issuer')).items).toMatchObject([
      { owner: 'gazette', issuer: 'atlas' },
    ]);
  });

  test('a fee is charged once, only when its payer accepts, and whether or not the license is used', async () => {
    const { define, license, start, north, south, gazette, ann, funds, balances, clientOf } =
      await startLicensing();
    await define('A');
    const offer = (amount) =>
      license('A', 'group:north', { fee: { amount, paid: 'ledger', account: ann } });
    const accept = ({ id }, payer = north) =>
      outcome(payer.post(`/v1/licenses/${id}/acceptance`, {}));
    const [offered, dear, withdrawn] = [await offer('60'), await offer('101'), await offer('1')];
    await gazette.delete(`/v1/licenses/${withdrawn.id}`);

    expect(offered.status).toBe('offered');
    expect(await outcome(start('A'))).toBe('403 license_required');
    expect([await accept(offered, south), await accept(offered, gazette)]).toEqual(
      Array(2).fill('404 license_not_found'),
    );
    expect([await accept(dear), await accept(withdrawn)]).toEqual([
      '402 insufficient_funds',
      '409 license_ended',
    ]);
    expect(await Promise.all([1, 2, 3].map(() => accept(offered)))).toEqual(['ok', 'ok', 'ok']);
    expect([await funds(), await balances()]).toEqual([[40, 0], { A: 60 }]);
    expect((await clientOf(north).getLicense(offered.id)).status).toBe('active');

    const outside = await license('A', ann, { fee: { amount: '900', paid: 'outside' } });
    expect(outside).toMatchObject({ status: 'active', fee: { amount: '900.000000' } });
    expect(await accept(outside)).toBe('ok');
    expect(await balances()).toEqual({ A: 60 });
    expect(await fieldOf(license('A', 'anyone', { fee: { amount: '1', paid: 'ledger' } }))).toBe(
      '400 fee.account',
    );
  });

  test.each(['an account', 'a resource'])(
    'a repeated acceptance for %s gets its first answer after a revocation',
    async (payer) => {
      const { define, license, north, gazette, ann } = await startLicensing();
      await Promise.all([define('A'), define('B')]);
      const [grantee, member] = payer === 'an account' ? [ann, north] : ['B', gazette];
      const { id } = await license('A', grantee, { fee: { amount: '1', paid: 'ledger' } });
      const accept = (key) => member.post(`/v1/licenses/${id}/acceptance`, {}, key);
      const answers = [await accept('first'), await accept('second')];

      await gazette.delete(`/v1/licenses/${id}`);
      expect([await accept('first'), await accept('second')]).toEqual(answers);
    },
  );

  test("a fee's payer is in the grantor's currency", async () => {
    const { define, license, ann } = await startLicensing();
    await define('euro', { currency: 'EUR' });
    const fee = { amount: '1', paid: 'ledger' };
    expect(await fieldOf(license('euro', ann, { fee }))).toBe('422 fee');
  });

  test('a license whose fee was paid starts even after a crash', async () => {
    const { farthing, define, license, north, ann, funds } = await startLicensing();
    await define('A');
    const { id } = await license('A', ann, { fee: { amount: '60', paid: 'ledger' } });
    await interceptAppends(farthing, failingAt('LicenseAccepted'));
    expect(await outcome(north.post(`/v1/licenses/${id}/acceptance`, {}))).toBe(
      '503 store_unavailable',
    );

    await farthing.restart();
    await eventually(async () =>
      expect((await north.get(`/v1/licenses/${id}`)).status).toBe('active'),
    );
    expect(await funds()).toEqual([40, 0]);
  });
});

describe('settlement', () => {
  const sum = (amounts) =>
    amounts.reduce((total, amount) => total + BigInt(amount.replace('.', '')), 0n);

  test('meter units are paid at the cash rate of the settlement, and the nets sum to zero', async () => {
    const {
      define,
      start,
      finish,
      open,
      operator,
      north,
      south,
      atlas,
      settle,
      balances,
      clientOf,
    } = await startLicensing();
    await clientOf(operator).setMeterUnit('TICK', { amount: '9', currency: 'USD' });
    const account = await open('ann', '1000', north, 'TICK');
    const terms = { currency: 'TICK', charge: { min: '0' } };
    await define('B', terms);
    await define('A', { ...terms, uses: ['B'] }, atlas);
    await finish(await start('A', '500', { account }), { A: '100.5', B: '200.5' });
    await operator.put('/v1/meter-units/TICK', { rate: { amount: '0.000333', currency: 'USD' } });

    const settled = await settle();
    expect(settled.of).toMatchObject({
      atlas: { currency: 'USD', sales: '0.033467', fees: '0.001171' },
      gazette: { sales: '0.066767' },
      north: { purchases: '0.100233', fees: '0.001002' },
    });
    expect(sum([...Object.values(settled.of), ...settled.operator].map(({ net }) => net))).toBe(0n);
    expect(await balances()).toEqual({});
    expect(
      (await operator.get('/v1/trial-balance')).items.map(
        ({ transit, metered }) => transit + metered,
      ),
    ).toEqual(Array(2).fill('0.0000000.000000'));
    expect((await atlas.get('/v1/settlements/1/lines')).items).toMatchObject([
      { type: 'BalanceCleared', resource: 'A', sales: '0.033467' },
    ]);

    const to = await open('sam', '1', south, 'TICK');
    expect(await outcome(north.post('/v1/transfers', { from: account, to, amount: '1' }))).toBe(
      '422 not_money',
    );
    expect((await clientOf(north).listMeterUnits()).items).toMatchObject([{ code: 'TICK' }]);
  });

  test("a unit's code is neither money's nor a token's", async () => {
    const { farthing, operator } = await startLicensing();
    const vendor = await operator.post('/v1/members', {
      id: 'mill',
      name: 'Mill',
      roles: ['home', 'seller'],
    });
    const price = { amount: '1', currency: 'USD' };
    const token = (code) =>
      outcome(farthing.as(vendor.apiKey).post('/v1/currencies', { code, price }));
    const unit = (code) => outcome(operator.put(`/v1/meter-units/${code}`, { rate: price }));

    expect([await token('COIN'), await unit('TICK')]).toEqual(['ok', 'ok']);
    expect([
      await unit('usd'),
      await unit('coin'),
      await unit('tick'),
      await token('Tick'),
    ]).toEqual(Array(4).fill('409 currency_exists'));
  });

  test('runs that race two settlements are each cleared once, and a repeated one clears nothing', async () => {
    const { farthing, define, start, finish, settle, balances, operator } = await startLicensing();
    await define('A', flat('1'));
    const use = async () => finish(await start('A'), { A: '1' });
    const other = farthing.as(operator.key, await farthing.startNode({ role: 'api' }));
    await use();
    await Promise.all([
      ...Array.from({ length: 20 }, use),
      settle('first'),
      other.post('/v1/settlements', {}),
    ]);
    await settle();
    await use();
    await settle('first');

    expect(await balances()).toEqual({ A: 1 });
    const statements = (await farthing.events('StatementIssued')).map(({ data }) => data);
    expect(sum(statements.map(({ sales }) => sales))).toBe(21_000_000n);
    expect(sum(statements.map(({ purchases }) => purchases))).toBe(21_000_000n);
  });

  test('a unit that is first used while the meters are being read is still paid in cash', async () => {
    const { farthing, define, start, finish, open, operator, north } = await startLicensing();
    await define('other');
    await interceptAppends(farthing, async (types) => {
      if (!types.includes('MetersRead')) return;
      await operator.put('/v1/meter-units/TICK', { rate: { amount: '2', currency: 'USD' } });
      await define('A', { currency: 'TICK', ...flat('3') });
      const account = await open('ann', '3', north, 'TICK');
      await finish(await start('A', '3', { account }), { A: '3' });
    });
    await operator.post('/v1/settlements', {});

    const statements = (await farthing.events('StatementIssued')).map(({ data }) => data);
    expect(statements.find(({ member }) => member === 'gazette')).toMatchObject({
      currency: 'USD',
      sales: '6.000000',
    });
  });

  test('a reading that a crash cut short is finished by the next settlement', async () => {
    const { farthing, define, start, finish, settle, balances } = await startLicensing();
    await define('A', flat('1'));
    await finish(await start('A'), { A: '1' });
    await interceptAppends(farthing, failingAt('ReadingCompleted'));
    expect(await outcome(settle())).toBe('503 store_unavailable');

    await farthing.restart();
    await finish(await start('A'), { A: '1' });
    expect((await settle()).of.gazette.sales).toBe('2.000000');
    expect(await balances()).toEqual({});
  });
});
