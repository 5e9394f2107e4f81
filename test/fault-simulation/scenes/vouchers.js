import { expectSame, insist } from '../expect.js';
import { decimalOf } from '../model/amounts.js';

export async function vouchers(market) {
  const { dice } = market;
  const issued = [];

  async function issue() {
    const [home, amount] = [dice.pick(market.homes), market.price(4)];
    const reply = await home.post('/v1/vouchers', { amount: decimalOf(amount), currency: 'USD' });
    return issued.push({ id: reply.id, code: reply.code, home, amount, status: 'unused' });
  }
  await issue();

  return {
    weights: { 'issue a voucher': 2, 'redeem a voucher': 3 },
    operations: {
      'issue a voucher': issue,

      async 'redeem a voucher'() {
        const voucher = dice.recent(issued);
        const account = dice.pick(market.customers.filter(({ home }) => home === voucher.home));
        const reply = await voucher.home.post(
          '/v1/voucher-redemptions',
          { code: voucher.code, user: account.user },
          { or: ['voucher_unusable', account.balanceLimit && 'balance_limit_exceeded'] },
        );
        if (!reply) return undefined;
        insist(
          'vouchers',
          voucher.status === 'unused',
          `${voucher.id} was ${voucher.status} before`,
        );
        account.balance += voucher.amount;
        return (voucher.status = 'redeemed');
      },

      async 'cancel a voucher'() {
        const voucher = dice.recent(issued);
        const reply = await voucher.home.delete(`/v1/vouchers/${voucher.id}`, {
          or: ['voucher_unusable'],
        });
        if (!reply) return undefined;
        insist('vouchers', voucher.status !== 'redeemed', `${voucher.id} was redeemed before`);
        return (voucher.status = 'cancelled');
      },
    },

    async check() {
      for (const { id, home, status } of issued)
        expectSame('vouchers', id, (await home.get(`/v1/vouchers/${id}`)).status, status);
    },
  };
}
