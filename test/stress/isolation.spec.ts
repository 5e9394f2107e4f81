import { jest } from '@jest/globals';
import { chain, chainStart, Log, systemContext } from '#kernel/ledger';
import { AuditedStore } from '#reporting/audit';
import { openStores } from '#server';
import { eventually } from '#testing';
import { outcome, START, startNetwork } from '../harness/farthing.js';
import { startLicensing } from '../api/licensing.js';

const DAY = 86_400;
afterEach(() => jest.restoreAllMocks());

/** Serves from a node whose every read of the log first passes through `change`. */
async function misreading(farthing, method, change) {
  const stores = openStores(farthing.settings);
  const read = stores.events[method].bind(stores.events);
  stores.events[method] = async (...parameters) => change(await read(...parameters), ...parameters);
  await farthing.restart({}, { stores });
}

async function finishedAudit(operator) {
  await operator.post('/v1/audits', {});
  return eventually(async () => {
    const audit = await operator.get('/v1/audits/latest');
    expect(audit.status).not.toBe('running');
    return audit;
  });
}

describe('a clock that was a year ahead', () => {
  const DAILY = { every: 'day', timeZone: 'UTC' };
  const dueDates = (farthing, expected) =>
    eventually(async () => {
      const cuts = await farthing.events('PeriodClosed');
      expect(cuts.map(({ data }) => data.dueAt.slice(0, 10))).toEqual(expected);
    }, 10_000);

  test('stops no scheduled settlement, and raises an alert', async () => {
    const { farthing, operator } = await startNetwork();
    await operator.put('/v1/settlement-schedule', DAILY);
    farthing.advance(DAY);
    await dueDates(farthing, ['2030-01-02']);
    farthing.advance(365 * DAY);
    await dueDates(farthing, ['2030-01-02', '2031-01-02']);
    farthing.advance(-365 * DAY);
    await eventually(
      async () =>
        expect(await operator.get('/metrics')).toContain(
          'farthing_alert{name="settlement_clock"} 1',
        ),
      10_000,
    );
    farthing.advance(DAY);
    await dueDates(farthing, ['2030-01-02', '2031-01-02', '2030-01-03']);
  });

  test('when the schedule was set does not put it off', async () => {
    const { farthing, operator } = await startNetwork();
    farthing.advance(365 * DAY);
    await operator.put('/v1/settlement-schedule', DAILY);
    farthing.now = START;
    await farthing.restart();
    await eventually(async () => {
      farthing.advance(DAY / 24);
      expect(await farthing.events('PeriodClosed')).not.toEqual([]);
    }, 10_000);
  });
});

test('a period that cannot be issued says why, raises an alert, and is issued with the later ones once mended', async () => {
  const { farthing, operator, login, buy } = await startNetwork();
  await buy(await login());
  await misreading(farthing, 'readAll', (page) => {
    for (const { type, metadata } of page.events) if (type === 'Charged') metadata.hash = 'damaged';
    return page;
  });

  for (let count = 0; count < 2; count++) {
    expect((await operator.send('POST', '/v1/settlements', {})).body).toMatchObject({
      code: 'settlement_blocked',
      detail: expect.stringMatching(
        /settlement 1 cannot be issued: Event 2 of account-\w+ does not match/,
      ),
    });
  }
  await eventually(async () =>
    expect(await operator.get('/metrics')).toContain(
      'farthing_projection_failed{name="statement_issuing"} 1',
    ),
  );

  await farthing.restart();
  await eventually(async () =>
    expect((await operator.get('/v1/settlements')).items).toHaveLength(2),
  );
});

test('meters that cannot be read hold up no settlement of the other members', async () => {
  const { farthing, operator, define, login, buy, settle } = await startLicensing();
  await define('A', {});
  await buy(await login());
  await misreading(farthing, 'readStream', (events, stream) => {
    if (stream === 'meters') throw new Error('unreadable');
    return events;
  });

  expect((await settle()).of.gazette.sales).toBe('0.100000');
  expect(await operator.get('/metrics')).toContain('farthing_alert{name="period_closing"} 1');
});

test("accounts that cannot be read hold up no other account's expiry", async () => {
  const { farthing, operator, gazette, login } = await startNetwork();
  const sessions = await Promise.all(
    Array.from({ length: 201 }, (_, n) => login({ user: `u${n}` })),
  );
  const sound = sessions.pop();
  const hold = ({ token }, seconds) =>
    gazette.post('/v1/holds', { token, resource: '/a', price: '1', seconds });
  await Promise.all(sessions.map((session) => hold(session, 10)));
  const { id } = await hold(sound, 20);
  await misreading(farthing, 'readStream', (events, stream, from, count) => {
    if (stream.startsWith('account-') && !stream.includes(sound.account) && count > 2)
      throw new Error('unreadable');
    return events;
  });
  farthing.advance(30);

  await eventually(
    async () => expect(await farthing.events('HoldExpired')).toMatchObject([{ data: { id } }]),
    15_000,
  );
  await eventually(async () =>
    expect(await operator.get('/metrics')).toContain('farthing_alert{name="hold_expiry"} 1'),
  );
});

describe('an audit', () => {
  test('does not pass events that move money by no rule of its own', async () => {
    const { farthing, operator } = await startNetwork();
    const postings = [
      {
        from: 'member:north:adjustments',
        to: 'member:south:adjustments',
        amount: '1.000000',
        currency: 'USD',
      },
    ];
    const { event } = chain(
      chainStart('later'),
      { type: 'Invented', version: 1, data: { postings } },
      systemContext(farthing.now),
    );
    await farthing.withStores(({ events }) => new Log(events).append([event]));

    expect(await finishedAudit(operator)).toMatchObject({
      status: 'failed',
      unexplainedTypes: ['Invented'],
    });
  });

  test('that keeps throwing fails, says why, and blocks no later one', async () => {
    const { operator } = await startNetwork();
    const next = () => Promise.reject(new Error('no room'));
    jest
      .spyOn(AuditedStore.prototype, 'audit')
      .mockReturnValue({ next, return: async () => undefined });
    expect(await finishedAudit(operator)).toMatchObject({
      status: 'failed',
      findings: [{ code: 'audit_aborted', detail: expect.stringContaining('no room') }],
    });

    jest.restoreAllMocks();
    expect((await finishedAudit(operator)).status).toBe('passed');
  });
});

test("an event of a later release gives 503, so that the caller's retry can reach an upgraded node", async () => {
  const { farthing, login, buy } = await startNetwork();
  const session = await login();
  const last = (await farthing.events('SessionStarted')).at(-1);
  const { event } = chain(
    last,
    { type: 'Invented', version: 1, data: {} },
    systemContext(farthing.now),
  );
  await farthing.withStores(({ events }) => new Log(events).append([event]));

  expect(await outcome(buy(session))).toBe('503 release_outdated');
});
