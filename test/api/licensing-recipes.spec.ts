import { countOf, outcome } from '../harness/farthing.js';
import { flat, startLicensing } from './licensing.js';

const YEAR = 365 * 86_400;

test('the user pays B, licensed C pays K, and nothing else moves', async () => {
  const { define, license, start, finish, funds, balances, atlas, operator, settle, ann } =
    await startLicensing();
  await define('K', { charge: { min: '2' } });
  await define('B', flat('5'));
  await define('C', { uses: ['K'], ...flat('40') }, atlas);
  await define('A', { uses: ['B', 'C'] });
  await license('C', 'A', {}, atlas);

  const run = await start('A', '20');
  expect(run).toMatchObject({ licensed: ['C'], metered: ['B', 'K'], held: '5.000000' });
  expect(await funds()).toEqual([100, 5]);
  const { charges } = await finish(run, { B: '5', C: '40', K: '7' });

  expect(charges.map(({ payer, resource, amount }) => [payer, resource, amount])).toEqual([
    [ann, 'B', '5.000000'],
    ['C', 'K', '7.000000'],
  ]);
  expect(await funds()).toEqual([95, 0]);
  expect(await balances()).toEqual({ B: 5, C: -7, K: 7 });
  expect((await operator.get('/v1/trial-balance')).items).toMatchObject([
    { sales: '0.000000', operator: '0.000000', total: '0.000000' },
  ]);

  const settled = await settle();
  expect(settled.of).toMatchObject({
    gazette: { sales: '12.000000', fees: '0.420000', net: '11.580000' },
    atlas: { purchases: '7.000000', fees: '0.000000', net: '-7.000000' },
    north: { purchases: '5.000000', retail: '5.000000', fees: '0.050000', net: '-5.050000' },
  });
  expect(settled.operator).toMatchObject([{ net: '0.470000' }]);
  expect(await balances()).toEqual({});
  expect((await settle()).of.gazette).toBeUndefined();
});

test('of thirty people on five floating seats, through two nodes, five are licensed', async () => {
  const { farthing, define, license, start, finish, open, north, seatsInUse, balances } =
    await startLicensing();
  await define('cad', flat('2'));
  const floating = await license('cad', 'group:north');
  const nodes = [north, farthing.as(north.key, await farthing.startNode({ role: 'api' }))];
  const accounts = await Promise.all(
    Array.from({ length: 30 }, (_, index) => open(`user-${index}`)),
  );

  const runs = await Promise.all(
    accounts.map((account, index) => start('cad', '2', { account }, nodes[index % 2])),
  );
  expect(countOf(runs.map(({ licensed, held }) => `${licensed} ${held}`))).toEqual({
    'cad 0.000000': 5,
    ' 2.000000': 25,
  });
  expect(await outcome(start('cad', '0'))).toBe('409 seats_taken');

  await Promise.all(runs.map((run) => finish(run, { cad: '2' })));
  expect(await balances()).toEqual({ cad: 50 });
  expect(await seatsInUse(floating)).toBe(0);
  expect((await start('cad', '0')).licensed).toEqual(['cad']);
});

test('where there is no meter, the sixth is told to wait, and a stranger that it needs a license', async () => {
  const { define, license, start, finish, open, south } = await startLicensing();
  await define('cad');
  await license('cad', 'group:north');

  const runs = await Promise.allSettled(Array.from({ length: 6 }, () => start('cad')));
  expect(countOf(runs.map(({ reason }) => reason?.reply.body.code ?? 'ok'))).toEqual({
    ok: 5,
    seats_taken: 1,
  });
  await finish(runs.find(({ value }) => value).value);
  expect(await outcome(start('cad'))).toBe('ok');
  expect(await outcome(start('cad', '50', { account: await open('sam', '1', south) }, south))).toBe(
    '403 license_required',
  );
});

test('a one-year royalty license expires, and the component falls back to the meter', async () => {
  const { farthing, define, license, start, finish, funds, balances, atlas, gazette } =
    await startLicensing();
  await define('speller', flat('0.30'), atlas);
  await define('editor', { uses: ['speller'] });
  const offer = await license(
    'speller',
    'editor',
    { seats: undefined, days: 365, fee: { amount: '500', paid: 'ledger' } },
    atlas,
  );
  farthing.advance(3600);
  await gazette.post(`/v1/licenses/${offer.id}/acceptance`, {});
  const use = async () => (await finish(await start('editor'), { speller: '0.30' })).paid;

  farthing.advance(YEAR - 1);
  expect(await use()).toBe('0.000000');
  farthing.advance(1);
  expect(await use()).toBe('0.300000');
  expect(await funds()).toEqual([99.7, 0]);
  expect(await balances()).toEqual({ speller: 500.3, editor: -500 });
  expect(await atlas.get(`/v1/licenses/${offer.id}`)).toMatchObject({ status: 'expired' });
});

test('pay-per-clip art pays each artist, and a free license lets anyone run', async () => {
  const { define, license, start, acquire, finish, funds, atlas, settle } = await startLicensing();
  await define('viewer', { licenseOnly: true });
  await define('heron', { ...flat('0.25'), secret: 'key one' });
  await define('otter', { ...flat('0.10'), secret: 'key two' }, atlas);
  expect(await outcome(start('viewer'))).toBe('403 license_required');
  await license('viewer', 'anyone', { seats: undefined });

  const run = await start('viewer', '0.40');
  expect(run).toMatchObject({ licensed: ['viewer'], held: '0.000000', secrets: {} });
  expect(await acquire(run, 'heron')).toMatchObject({
    held: '0.250000',
    secrets: { heron: 'key one' },
  });
  expect(await acquire(run, 'otter')).toMatchObject({
    held: '0.350000',
    secrets: { otter: 'key two' },
  });
  expect(await acquire(run, 'heron')).toMatchObject({ held: '0.350000' });
  // To have been shown a key is to have used the clip.
  await finish(run, { heron: '0.25' });

  expect(await funds()).toEqual([99.65, 0]);
  expect((await settle()).of).toMatchObject({
    gazette: { sales: '0.250000' },
    atlas: { sales: '0.100000' },
  });
});
