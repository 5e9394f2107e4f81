import { expectSame, insist } from '../expect.js';
import { decimalOf, sum, times } from '../model/amounts.js';

const MAX_REDELIVERIES = 2;

/** Sessions, and the validations, charges and redeliveries in them. */
export async function sessions(market) {
  const { dice, customers, charges, model, world } = market;
  const logIn = async (account) => market.sessions.push(await market.login(account));
  for (const account of customers) await logIn(account);
  const localCharges = () =>
    charges.filter(({ session, seller }) => session.token && seller.house === market.house);

  return {
    weights: { charge: 4, 'start a session': 2 },
    operations: {
      'start a session': () => logIn(dice.pick(customers)),

      async 'renew a session'() {
        const session = market.session();
        const over = () => session.ending || market.mayHavePassed(session.expiresAt);
        return session.account.home.post(
          `/v1/sessions/${session.id}/renewals`,
          {},
          {
            or: () => (over() ? ['session_over'] : []),
          },
        );
      },

      async 'end a session'() {
        const session = market.session();
        session.ending = true;
        await Promise.all([
          session.account.home.delete(`/v1/sessions/${session.id}`),
          logIn(session.account),
        ]);
        const { sale, item } = market.offer(session);
        const charge = await market.charge(sale, item);
        insist('sessions', !charge, `${session.id} paid after its end was acknowledged`);
        return true;
      },

      async validate() {
        const [session, price] = [market.session(), market.price()];
        const { valid, reason, retail } = await dice
          .pick(market.sellers)
          .post(
            '/v1/validations',
            { token: session.token, price: decimalOf(price) },
            { fresh: true },
          );
        if (valid) expectSame('prices', 'a quote', retail, decimalOf(times(price, session.markup)));
        else insist('replies', market.refusalsOf(session).includes(reason), `a token is ${reason}`);
        return valid;
      },

      charge() {
        const { sale, item } = market.offer();
        return market.charge(sale, item);
      },

      async 'charge a batch'() {
        const seller = dice.pick(market.sellers);
        const offers = Array.from({ length: dice.between(2, 5) }, () =>
          market.offer(undefined, { seller }),
        );
        const items = offers.map(({ item }) =>
          dice.chance(0.5) ? item : { ...item, idempotencyKey: world.unique('key') },
        );
        const { items: replies } = await seller.post('/v1/charges/batch', { items });
        const made = offers.filter(({ sale }, at) => {
          const { code } = replies[at];
          if (!code) return market.charged(sale, replies[at]);
          insist('replies', market.refusalsOf(sale.session).includes(code), `an item got ${code}`);
          return false;
        });
        return made.length > 0;
      },

      async redeliver() {
        const sale = dice.recent(localCharges());
        const reply = await sale?.seller.post(
          '/v1/redeliveries',
          { token: sale.session.token, charge: sale.id, maxCount: MAX_REDELIVERIES },
          {
            or: () => [
              ...market.refusalsOf(sale.session),
              'redelivery_count_reached',
              sale.refunding && 'right_not_found',
            ],
          },
        );
        return reply && (sale.redeliveries ??= []).push(reply.count);
      },

      /** A query sees every command that was acknowledged before it, on any node. */
      async 'list purchases'() {
        const { account, id } = dice.recent(localCharges()) ?? {};
        const items = await account?.home.list(`/v1/accounts/${account.id}/purchases?period=all`);
        insist(
          'read your writes',
          !items || items.some((each) => each.id === id),
          `${id} is not listed`,
        );
        return items;
      },
    },

    check() {
      for (const { id, redeliveries = [] } of charges) {
        const counts = redeliveries.slice(0, MAX_REDELIVERIES).map((_, at) => at + 1);
        expectSame('redeliveries', `the counts of ${id}`, redeliveries.toSorted(), counts);
      }
      for (const session of market.sessions.filter(({ credit }) => credit !== undefined)) {
        const sales = model.sales.filter((sale) => sale.session === session && sale.least > 0);
        const spent = sum(sales.map((sale) => times(sale.wholesale - sale.refunded, sale.markup)));
        insist('credit', spent <= session.credit, `${session.id} spent ${decimalOf(spent)}`);
      }
    },
  };
}
