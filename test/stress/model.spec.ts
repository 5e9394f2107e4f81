import fc from 'fast-check';
import { allItems, startNetwork } from '../harness/farthing.js';
import { decimal, Model } from '../api/model.js';

// A failure prints its seed. To try others: FARTHING_TEST_SEED=7 FARTHING_TEST_RUNS=200 npm run test:all -- model
const seed = Number(process.env.FARTHING_TEST_SEED ?? 8402);
const numRuns = Number(process.env.FARTHING_TEST_RUNS ?? 12);

const MARKUPS = { basic: 1_250_000n, plain: 1_000_000n };
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const amount = fc.oneof(fc.constantFrom(0n, 1n, 333n, 100_000n, 400_000n), fc.bigInt(0n, 700_000n));
const home = fc.constantFrom('north', 'south');
const seller = fc.constantFrom('gazette', 'atlas');
const user = fc.constantFrom('ann', 'bob');
/** Counts back from the newest, so that most steps meet a session that is still live. */
const recent = fc.nat(2);
const step = (weight, name, fields = {}) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), ...fields }),
});

const steps = fc.array(
  fc.oneof(
    step(2, 'open', { home, user, prepaid: fc.boolean() }),
    step(4, 'topUp', {
      pick: recent,
      reference: fc.constantFrom('a', 'b', 'c'),
      amount: fc.constantFrom(500_000n, 1_000_000n),
    }),
    step(5, 'start', {
      home,
      user,
      serviceClass: fc.constantFrom('basic', 'plain'),
      credit: maybe(fc.constantFrom(0n, 500_000n, 1_000_000n)),
      maxUses: maybe(fc.integer({ min: 1, max: 4 })),
    }),
    step(14, 'charge', { pick: recent, seller, amount }),
    step(8, 'redeliver', {
      pick: recent,
      which: recent,
      seller,
      maxCount: maybe(fc.nat(2)),
      maxSeconds: maybe(fc.constantFrom(1, 1800)),
    }),
    step(3, 'validate', { pick: recent, seller }),
    step(1, 'end', { pick: recent }),
    step(2, 'renew', { pick: recent }),
    step(3, 'wait', { seconds: fc.constantFrom(1, 1799, 1800) }),
    step(3, 'repeat', { pick: fc.nat(50) }),
    step(1, 'tariff', { sellerFee: fc.bigInt(0n, 1_000_000n), homeFee: fc.bigInt(0n, 1_000_000n) }),
    step(2, 'settle'),
    step(1, 'restart'),
  ),
  { minLength: 40, maxLength: 80 },
);

/** Takes each step on the ledger and on the model, and holds them to the same answer. */
class Trial {
  model = new Model();
  sent = [];

  constructor(network, seen) {
    Object.assign(this, { network, seen });
  }

  async post(caller, path, body, expected) {
    const request = ['POST', path, body, { 'idempotency-key': `key-${this.sent.length}` }];
    const reply = await this.network[caller].send(...request);
    expect(reply.body.code ?? 'ok').toBe(expected);
    this.seen.add(expected);
    this.sent.push({ caller, request, reply });
    return reply.body;
  }

  async open({ home, user, prepaid }) {
    const account = this.model.open(home, user, prepaid);
    const expected = account.prepaid === prepaid ? 'ok' : 'account_exists';
    const { id } = await this.post(
      home,
      '/v1/accounts',
      { user, currency: 'USD', prepaid },
      expected,
    );
    account.id ??= id;
  }

  async topUp({ pick, reference, amount }) {
    const account = [...this.model.accounts.values()].at(-1 - pick);
    if (!account) return;
    const expected = this.model.topUp(account, reference, amount);
    await this.post(
      account.home,
      `/v1/accounts/${account.id}/top-ups`,
      { reference, amount: decimal(amount) },
      expected,
    );
  }

  async start({ home, user, serviceClass, credit, maxUses }) {
    const session = this.model.start(home, user, {
      markup: MARKUPS[serviceClass],
      credit,
      maxUses,
    });
    const request = {
      user,
      serviceClass,
      maxUses,
      credit: credit === undefined ? undefined : decimal(credit),
    };
    const { id, token, account } = await this.post(home, '/v1/sessions', request, 'ok');
    Object.assign(session, { id, token });
    expect((session.account.id ??= account)).toBe(account);
  }

  async charge({ seller, amount }, session) {
    const expected = this.model.charge(session, seller, amount);
    const { id } = await this.post(
      seller,
      '/v1/charges',
      { token: session.token, resource: '/a', price: decimal(amount) },
      expected,
    );
    if (expected === 'ok') this.model.charges.at(-1).id = id;
  }

  async redeliver({ which, seller, maxCount, maxSeconds }, session) {
    const charge = this.model.charges.at(-1 - which);
    if (!charge) return;
    const expected = this.model.redeliver(session, seller, charge, { maxCount, maxSeconds });
    const reply = await this.post(
      seller,
      '/v1/redeliveries',
      { token: session.token, charge: charge.id, maxCount, maxSeconds },
      expected,
    );
    if (expected === 'ok') expect(reply.count).toBe(charge.count);
  }

  async validate({ seller }, session) {
    const { valid, reason, credit } = await this.post(
      seller,
      '/v1/validations',
      { token: session.token },
      'ok',
    );
    expect(reason ?? 'ok').toBe(this.model.validity(session));
    if (!valid) return;
    expect(credit).toBe(this.model.creditLeft(session));
    const { items } = await this.network[seller].post('/v1/redelivery-rights', {
      token: session.token,
    });
    const rights = this.model.charges.filter(
      (each) => each.account === session.account && each.seller === seller,
    );
    expect(items.map(({ charge, count }) => [charge, count])).toEqual(
      rights.map(({ id, count }) => [id, count]),
    );
  }

  async end(_, session) {
    this.model.end(session);
    await this.network[session.account.home].delete(`/v1/sessions/${session.id}`);
  }

  async renew(_, session) {
    await this.post(
      session.account.home,
      `/v1/sessions/${session.id}/renewals`,
      {},
      this.model.renew(session),
    );
  }

  wait({ seconds }) {
    this.model.now += seconds;
    this.network.farthing.advance(seconds);
  }

  async repeat({ pick }) {
    const { caller, request, reply } = this.sent[pick % this.sent.length];
    const { status, body } = await this.network[caller].send(...request);
    // The way to the operator's login page follows the port, which a restart changes.
    expect([status, { ...body, loginUrl: '' }]).toEqual([
      reply.status,
      { ...reply.body, loginUrl: '' },
    ]);
  }

  async tariff({ sellerFee, homeFee }) {
    this.model.fees = { seller: sellerFee, home: homeFee };
    await this.network.operator.put('/v1/tariffs/USD', {
      sellerFee: decimal(sellerFee),
      homeFee: decimal(homeFee),
      valueClasses: {},
    });
  }

  async settle() {
    const { id } = await this.post('operator', '/v1/settlements', {}, 'ok');
    expect((await this.network.operator.get(`/v1/settlements/${id}`)).statements).toEqual(
      this.model.settle(),
    );
  }

  restart() {
    return this.network.farthing.restart();
  }

  async finish() {
    await this.settle();
    const books = await allItems(this.network.operator, '/v1/balances');
    expect(books.reduce((sum, { balance }) => sum + BigInt(balance.replace('.', '')), 0n)).toBe(0n);
    for (const { id, home, balance } of this.model.accounts.values()) {
      expect((await this.network[home].get(`/v1/accounts/${id}`)).balance).toBe(decimal(balance));
      expect(books.find(({ book }) => book.endsWith(id))?.balance ?? '0.000000').toBe(
        decimal(balance),
      );
    }
  }
}

test(
  `random commands over HTTP, with repeats and restarts, do what a simple model does (seed ${seed})`,
  async () => {
    const seen = new Set();
    const property = fc.asyncProperty(steps, async (sequence) => {
      const trial = new Trial(await startNetwork(), seen);
      try {
        await trial.open({ home: 'north', user: 'ann', prepaid: true });
        await trial.start({ home: 'south', user: 'bob', serviceClass: 'basic' });
        for (const each of sequence) {
          const { sessions } = trial.model;
          await trial[each.name](each, sessions.at(-1 - each.pick) ?? sessions[0]);
        }
        await trial.finish();
      } finally {
        await trial.network.farthing.server.close();
      }
    });
    await fc.assert(property, { seed, numRuns, includeErrorInReport: true });

    // The sequences are worth something only if they reach the refusals.
    expect([...seen]).toEqual(
      expect.arrayContaining([
        'credit_exceeded',
        'insufficient_funds',
        'session_expired',
        'uses_exhausted',
        'right_not_found',
      ]),
    );
  },
  30_000 * numRuns,
);
