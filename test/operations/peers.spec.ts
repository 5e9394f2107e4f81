import { readFileSync } from 'node:fs';
import { ProblemError } from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { ChargeCustomer, Redeliver } from '#payments/charges';
import { StartSession, ValidateToken } from '#payments/sessions';
import { eventually } from '#testing';
import { Clearing } from '../../apps/cli/src/simulate/clearing.js';
import { readTariff } from '../../apps/cli/src/simulate/tariff-file.js';
import { readTraffic } from '../../apps/cli/src/simulate/traffic.js';
import { join, startHouse } from '../api/peers.js';
import { testWithTraffic, traffic } from '../harness/cli.js';

const ROUTES = new Map([
  [ValidateToken, '/v1/validations'],
  [ChargeCustomer, '/v1/charges'],
  [Redeliver, '/v1/redeliveries'],
]);

/** The whole log is ten thousand relayed requests, so unless asked, only its first day is cleared. */
const DAYS = process.env.FARTHING_TEST_WHOLE_LOG ? Infinity : 1;

function totalsOf(statements, column, suffix = '') {
  const totals = {};
  for (const { member, [column]: amount } of statements) {
    if (parseDecimal(amount) !== 0n)
      totals[member + suffix] = (totals[member + suffix] ?? 0n) + parseDecimal(amount);
  }
  return totals;
}

testWithTraffic(
  'two houses clear the real log as one does, though the link between them fails again and again',
  async () => {
    const tariff = await readTariff(traffic('tariff.json'));
    const expected = JSON.parse(readFileSync(traffic('expected.json'), 'utf8'));
    const days = expected.settlements.slice(0, DAYS);
    const { sellerFee, homeFee, valueClasses, currency, audience, rules } = tariff;
    // A member may be both a home and a seller, but belongs to one house.
    const [homes, sellers] = await Promise.all([
      startHouse(
        'homes',
        Object.fromEntries(audience.map(({ home }) => [`${home}-home`, ['home']])),
        { sellerFee, homeFee, valueClasses },
      ),
      startHouse('sellers', Object.fromEntries(rules.map(({ seller }) => [seller, ['seller']])), {
        sellerFee,
        homeFee,
        valueClasses,
      }),
    ]);
    await join(homes, homes, sellers);
    for (const { home, serviceClass, markup, sessionSeconds } of audience) {
      await homes[`${home}-home`].put(`/v1/service-classes/${serviceClass}`, {
        currency,
        markup,
        sessionSeconds,
      });
    }

    let [sent, unanswered] = [0, 0];
    async function execute(message) {
      const { constructor } = message;
      const {
        context: { member, now },
        ...fields
      } = message;
      const request = fields.request ?? fields;
      homes.farthing.now = sellers.farthing.now = now;
      if (constructor === StartSession)
        return homes[`${member}-home`].post('/v1/sessions', request);
      const key = String(++sent);
      if (sent % 400 === 0) homes.wire.mode = sent % 800 === 0 ? 'cut' : 'deaf';
      const { status, body } = await eventually(async () => {
        const reply = await sellers[member].send('POST', ROUTES.get(constructor), request, {
          'idempotency-key': key,
        });
        if (reply.status !== 503) return reply;
        unanswered++;
        homes.wire.mode = 'up';
        throw new Error(reply.body.detail);
      });
      return status < 300 ? body : Promise.reject(new ProblemError(body));
    }
    // The houses have one clock each, so only requests of the same second can go at once.
    const clearing = new Clearing({ execute }, tariff);
    const seconds = new Map();
    for (const request of (await readTraffic(traffic('site-2015.log'), tariff)).billable) {
      if (request.time >= Date.parse(days.at(-1).day) + 86_400_000) break;
      seconds.set(request.time, [...(seconds.get(request.time) ?? []), request]);
    }
    for (const requests of seconds.values())
      await clearing.clear(requests, () => homes.wire.messages.splice(0));

    expect(unanswered).toBeGreaterThan(2);
    const [bought, sold] = await Promise.all(
      [homes, sellers].map(async ({ operator }) => {
        await operator.post('/v1/settlements', {});
        return (await operator.get('/v1/settlements/1')).statements.filter(
          ({ member }) => member !== 'homes' && member !== 'sellers',
        );
      }),
    );
    const alone = days.flatMap(({ statements }) => statements);
    expect(totalsOf(sold, 'sales')).toEqual(totalsOf(alone, 'sales'));
    expect(totalsOf(bought, 'purchases')).toEqual(totalsOf(alone, 'purchases', '-home'));
    expect(totalsOf(bought, 'retail')).toEqual(totalsOf(alone, 'retail', '-home'));
    expect(await sellers.peers().reconcile('homes')).toMatchObject({
      agree: true,
      matched: clearing.counts.charges,
    });
  },
);
