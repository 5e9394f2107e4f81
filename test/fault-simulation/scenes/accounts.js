import { expectSame, insist } from '../expect.js';
import { amountOf, decimalOf } from '../model/amounts.js';

/** Top-ups and transfers. */
export async function accounts(market) {
  const { dice, model, customers, homes, world } = market;
  const payments = [];
  for (const account of customers)
    if (account.prepaid) await market.topUp(account, market.price(6));

  return {
    weights: { 'top up': 3, transfer: 4 },
    operations: {
      async 'open an account'() {
        const account = await market.open(dice.pick(homes), world.unique('user'), {
          prepaid: true,
        });
        return customers.push(account);
      },

      async 'top up'() {
        const account = dice.pick(customers);
        const payment = await market.topUp(account, market.price(3));
        return payment && payments.push({ account, payment });
      },

      /** Under a new idempotency key, so that only the reference stops it. */
      'record a payment again'() {
        const { account, payment } = dice.pick(payments) ?? {};
        return account?.home.post(`/v1/accounts/${account.id}/top-ups`, payment);
      },

      async transfer() {
        const [from, to] = dice.shuffled(customers);
        const amount = market.price(2);
        const reply = await from.home.post(
          '/v1/transfers',
          { from: from.id, to: to.id, amount: decimalOf(amount) },
          { or: ['insufficient_funds', to.balanceLimit && 'balance_limit_exceeded'] },
        );
        if (reply) model.move(from, to, amount);
        return reply;
      },

      async 'read a balance'() {
        const { id, home, prepaid } = dice.pick(customers);
        const reply = await home.get(`/v1/accounts/${id}`);
        const [balance, held, available] = [reply.balance, reply.held, reply.available].map(
          amountOf,
        );
        expectSame('balances', `what ${id} has available`, available, balance - held);
        insist('balances', !prepaid || available >= 0n, `${id} has ${reply.available} available`);
        return reply;
      },
    },
  };
}
