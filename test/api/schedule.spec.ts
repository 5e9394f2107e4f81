import { PeriodCloser } from '#clearing/settlement';
import { FarthingClient } from '#sdk/client';
import { History, openStores, startHeadless } from '#server';
import { eventually } from '#testing';
import { cleanUp, outcome, startNetwork } from '../harness/farthing.js';

const clearingOf = (farthing, { key }) =>
  new FarthingClient({ url: farthing.server.url, key }).clearing;

test('a daily schedule in New York, across both changes of the clocks, puts each charge in one period', async () => {
  const { farthing, operator, gazette, login, buy } = await startNetwork();
  await farthing.startNode();
  const settled = (count) =>
    eventually(async () =>
      expect((await operator.get('/v1/settlements')).items).toHaveLength(count),
    );
  const buyAt = async (time) => {
    farthing.now = Date.parse(time);
    await buy(await login());
  };
  await buyAt('2030-03-10T05:00:00Z');
  const schedule = await clearingOf(farthing, operator).setSchedule({
    every: 'day',
    timeZone: 'America/New_York',
  });
  expect(schedule.nextAt).toBe('2030-03-11T04:00:00.000Z');

  await buyAt('2030-03-11T03:59:59Z');
  farthing.advance(1);
  await settled(1);
  await buyAt('2030-03-11T04:00:00Z');
  // Nothing runs for half a year.
  farthing.now = Date.parse('2030-11-03T04:00:00Z');
  await settled(2);
  await buyAt('2030-11-03T05:30:00Z');
  await buyAt('2030-11-03T06:30:00Z');
  await buyAt('2030-11-04T04:59:59Z');
  farthing.advance(1);
  await settled(3);

  const salesOf = async (id) => (await gazette.get(`/v1/settlements/${id}`)).statements[0].sales;
  expect(await Promise.all([1, 2, 3].map(salesOf))).toEqual(['0.200000', '0.100000', '0.300000']);
  expect(
    (await farthing.events('PeriodClosed')).map(({ data }) => data.dueAt.slice(5, 13)),
  ).toEqual(['03-11T04', '11-03T04', '11-04T05']);
});

test('setting the same schedule again does not drop a settlement that is due', async () => {
  const { farthing, operator } = await startNetwork({}, { role: 'api' });
  const set = () => operator.put('/v1/settlement-schedule', { every: 'day', timeZone: 'UTC' });
  await set();
  farthing.advance(86_401);
  await set();

  await farthing.restart();
  await eventually(async () => expect(await farthing.events('PeriodClosed')).toHaveLength(1));
});

test('nodes that all believe they hold the lease make one cut', async () => {
  const { farthing } = await startNetwork();
  const { settings } = farthing;
  const nodes = await Promise.all(
    [1, 2, 3].map(() =>
      startHeadless(settings, new History(openStores(settings)), { projecting: false }),
    ),
  );
  for (const node of nodes) cleanUp(() => node.close());
  const context = { actor: 'system', now: farthing.now, correlationId: 'c' };

  await Promise.all(
    nodes.map(({ runtime }) =>
      new PeriodCloser(runtime.ledger, undefined, runtime.alerts).closeOnce(
        '2030-01-01T00:00:00.000Z',
        context,
      ),
    ),
  );
  expect(await farthing.events('PeriodClosed')).toHaveLength(1);
});

test('a schedule is checked, shown to members and ended', async () => {
  const { farthing, operator, gazette } = await startNetwork();
  const set = (terms) =>
    operator.send('PUT', '/v1/settlement-schedule', {
      every: 'week',
      timeZone: 'Europe/Berlin',
      ...terms,
    });

  for (const terms of [
    { timeZone: 'Mars/Olympus' },
    { timeZone: '+01:00' },
    { at: '24:00' },
    { day: 3 },
  ]) {
    expect((await set(terms)).body).toMatchObject({ status: 400, field: Object.keys(terms)[0] });
  }
  await set({ weekday: 'friday', at: '17:30' });
  expect(await clearingOf(farthing, gazette).getSchedule()).toMatchObject({
    nextAt: '2030-01-04T16:30:00.000Z',
  });
  await clearingOf(farthing, operator).endSchedule();
  expect(await outcome(gazette.get('/v1/settlement-schedule'))).toBe('404 schedule_not_found');
});
