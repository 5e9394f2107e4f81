import { expectSame } from '../expect.js';
import { amountOf, sum } from '../model/amounts.js';
import { statementsOf } from '../checks/statements.js';

/** It has a right check digit, and is no bank's. */
const routingNumber = '123456780';

/** Settlements while all else goes on, and the payment runs that follow them. */
export async function settlements(market) {
  const { dice, house } = market;
  const { operator } = house;
  const bank = { routingNumber, accountNumber: '1000' };
  await operator.put('/v1/operator/bank', { ...bank, name: 'Mainland', companyId: '1000000000' });
  // The others have no bank, so what they are owed is carried from run to run.
  for (const { id } of dice.shuffled(house.members).slice(0, 3))
    await operator.put(`/v1/members/${id}/bank`, bank);
  const [closed, payments, returned] = [[], [], new Set()];

  async function pay(settlement, includeEarlier) {
    const run = await operator.post(`/v1/settlements/${settlement}/payment-runs`, {
      includeEarlier,
    });
    payments.push(...run.payments);
    return run;
  }

  return {
    weights: { 'start a payment run': 2 },
    operations: {
      settle: async () => closed.push((await operator.post('/v1/settlements')).id),

      'start a payment run': () => closed.length > 0 && pay(dice.recent(closed), dice.chance(0.5)),

      async 'return a payment'() {
        const { id } = dice.recent(payments) ?? {};
        return (
          id &&
          (await operator.put(`/v1/payments/${id}/status`, { status: 'returned' })) &&
          returned.add(id)
        );
      },
    },

    /** All that statements made payable is paid or still waits, once. */
    async check() {
      const all = (await operator.list('/v1/settlements')).map(({ id }) => id);
      expectSame(
        'exactly once',
        'the list of settlements',
        all.slice(0, -1).sort(),
        closed.toSorted(),
      );
      const { unpaid } = await pay(all.at(-1), true);
      const listed = (await operator.list('/v1/payments')).map(({ id }) => id);
      expectSame(
        'exactly once',
        'the list of payments',
        listed.sort(),
        payments.map(({ id }) => id).sort(),
      );

      const statements = await statementsOf(house);
      const standing = [...payments.filter(({ id }) => !returned.has(id)), ...unpaid];
      for (const id of new Set([...statements, ...standing].map(({ member }) => member))) {
        const total = (items, field) =>
          sum(items.filter(({ member }) => member === id).map((each) => amountOf(each[field])));
        expectSame(
          'payments',
          `what ${id} is paid or owed`,
          total(standing, 'amount'),
          total(statements, 'payable'),
        );
      }
    },
  };
}
