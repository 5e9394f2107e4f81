import fc from 'fast-check';
import { eventually } from '#testing';
import { startVendor } from '../api/shop.js';

const seed = Number(process.env.FARTHING_TEST_SEED ?? 8402);
const numRuns = Number(process.env.FARTHING_TEST_RUNS ?? 5);

const [CUSTOMERS, STOCK, START] = [4, 4, 12];
const who = fc.nat(CUSTOMERS - 1);
const act = (kind, fields) =>
  fc.record({ kind: fc.constant(kind), who, node: fc.nat(1), twice: fc.boolean(), ...fields });
const line = fc.constantFrom(
  { product: 'mug', offer: 'own' },
  { product: 'app', offer: 'day' },
  { product: 'app', offer: 'runs' },
);
const amount = fc.integer({ min: 1, max: 900 }).map((cents) => (cents / 100).toFixed(2));

/** Waves of things that all happen at once. The first auction closes in the middle of them. */
const waves = fc.array(
  fc.array(
    fc.oneof(
      act('order', { lines: fc.array(line, { minLength: 1, maxLength: 3 }) }),
      act('transfer', { step: fc.integer({ min: 1, max: CUSTOMERS - 1 }), amount }),
      { weight: 2, arbitrary: act('bid', { auction: fc.nat(1), amount }) },
      act('buy', { amount }),
    ),
    { minLength: 8, maxLength: 14 },
  ),
  { minLength: 4, maxLength: 4 },
);

const millionths = (decimal) => BigInt(decimal.replace('.', ''));
const sum = (amounts) => amounts.reduce((total, each) => total + each, 0n);

test(
  `with racing orders, transfers and bids, tokens issued equal those outstanding and spent (seed ${seed})`,
  async () => {
    const seen = new Set();
    const property = fc.asyncProperty(waves, async (all) => {
      const { farthing, vendor, vendorAt, shop, customer } = await startVendor({}, STOCK);
      const second = await farthing.startNode();
      const nodes = [vendor, vendorAt(second)];
      const lister = await customer('lister');
      const accounts = await Promise.all(
        Array.from({ length: CUSTOMERS }, (_, n) => customer(`user ${n}`, String(START))),
      );
      const list = (closesAt) =>
        shop.openAuction({ account: lister, description: 'A lot', reserve: '3', closesAt });
      const auctions = [await list('2030-01-01T00:02:00Z'), await list('2030-01-01T01:00:00Z')];

      // What each account must hold, from the acknowledged answers alone.
      const expected = new Map([
        [lister, 0n],
        ...accounts.map((id) => [id, BigInt(START) * 1_000_000n]),
      ]);
      const move = (id, by) => expected.set(id, expected.get(id) + by);
      const totals = { issued: sum([...expected.values()]), spent: 0n, mugs: 0 };
      const highest = [0n, 0n];

      async function perform({ kind, who, node, twice, ...act }, key) {
        const account = accounts[who];
        const to = accounts[(who + act.step) % CUSTOMERS];
        const options = { idempotencyKey: key };
        const calls = (client) => ({
          order: () => client.shop.placeOrder({ account, lines: act.lines }, options),
          transfer: () => client.transfer({ from: account, to, amount: act.amount }, options),
          bid: () =>
            client.shop.placeBid(
              auctions[act.auction].id,
              { account, amount: act.amount },
              options,
            ),
          buy: () =>
            client.shop.buyTokens({ account, tokens: act.amount, reference: key }, options),
        });
        const send = async (client) => {
          try {
            return await calls(client)[kind]();
          } catch (error) {
            if (error.status < 500) return { refused: error.code };
            throw error;
          }
        };
        const [reply, repeat = reply] = await Promise.all([
          send(nodes[node]),
          ...(twice ? [send(nodes[1 - node])] : []),
        ]);
        expect(repeat).toEqual(reply);
        seen.add(reply.refused ?? kind);
        if (reply.refused) return;

        const moved = millionths(reply.total ?? reply.tokens ?? reply.amount);
        if (kind === 'bid' && moved > highest[act.auction]) highest[act.auction] = moved;
        if (kind === 'order' || kind === 'transfer') move(account, -moved);
        if (kind === 'transfer' || kind === 'buy') move(kind === 'buy' ? account : to, moved);
        if (kind === 'buy') totals.issued += moved;
        if (kind === 'order') {
          totals.spent += moved;
          totals.mugs += act.lines.filter(({ product }) => product === 'mug').length;
        }
      }

      for (const [number, wave] of all.entries()) {
        const [report] = await Promise.all([
          shop.getTokenReport('COG'),
          ...wave.map((each, index) => perform(each, `${number}-${index}`)),
        ]);
        expect(millionths(report.issued)).toBe(
          millionths(report.outstanding) + millionths(report.spent),
        );
        for (const id of accounts)
          expect(millionths((await vendor.getAccount(id)).balance)).toBeGreaterThanOrEqual(0n);
        farthing.advance(50);
      }

      farthing.advance(3600);
      for (const [index, { id }] of auctions.entries()) {
        const { status, leading } = await shop.getAuction(id);
        const won = highest[index];
        expect([status, millionths(leading?.amount ?? '0')]).toEqual([
          won >= 3_000_000n ? 'sold' : 'unsold',
          won,
        ]);
        seen.add(status);
        if (status !== 'sold') continue;
        move(leading.account, -won);
        move(lister, won - won / 10n);
        totals.spent += won / 10n;
      }
      await eventually(async () => {
        for (const [id, balance] of expected) {
          const account = await vendor.getAccount(id);
          expect([millionths(account.balance), account.held]).toEqual([balance, '0.000000']);
        }
      });
      const { issued, spent, outstanding } = await shop.getTokenReport('COG');
      expect([issued, spent, outstanding].map(millionths)).toEqual([
        totals.issued,
        totals.spent,
        sum([...expected.values()]),
      ]);
      expect([totals.issued, (await shop.getProduct('mug')).stock]).toEqual([
        totals.spent + sum([...expected.values()]),
        STOCK - totals.mugs,
      ]);
      await Promise.all([second.close(), farthing.server.close()]);
    });
    // The order within a wave is the machine's, so a smaller case need not fail again.
    await fc.assert(property, { seed, numRuns, endOnFailure: true, includeErrorInReport: true });

    expect([...seen]).toEqual(
      expect.arrayContaining([
        'order',
        'transfer',
        'bid',
        'sold',
        'insufficient_funds',
        'out_of_stock',
        'bid_too_low',
        'auction_closed',
      ]),
    );
  },
  60_000 * numRuns,
);
