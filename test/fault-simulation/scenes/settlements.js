import { entriesIn, returnFile } from '../../api/return-file.js';
import { statementsOf } from '../checks/statements.js';
import { expectSame } from '../expect.js';
import { amountOf, sum } from '../model/amounts.js';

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
  // It falls due once, at whichever jump of the clocks passes it.
  const scheduled = dice.chance(0.5) ? 1 : 0;
  if (scheduled)
    await operator.put('/v1/settlement-schedule', { every: 'day', at: '00:01', timeZone: 'UTC' });
  const [closed, runs, payments, returned] = [[], [], [], new Set()];

  async function pay(settlement, includeEarlier) {
    const run = await operator.post(`/v1/settlements/${settlement}/payment-runs`, {
      includeEarlier,
    });
    payments.push(...run.payments);
    if (run.payments.length > 0) runs.push(run);
    return run;
  }

  async function settle() {
    const { id } = await operator.post('/v1/settlements');
    closed.push(id);
    return id;
  }

  /** One with payments, made now if there is none. */
  async function recentRun() {
    if (runs.length === 0) await pay(await settle(), true);
    return dice.recent(runs);
  }

  return {
    weights: { 'start a payment run': 2 },
    operations: {
      settle,

      'start a payment run': () => closed.length > 0 && pay(dice.recent(closed), dice.chance(0.5)),

      async 'upload a return file'() {
        const run = await recentRun();
        if (!run) return undefined;
        const { body } = await operator.get(`/v1/payment-runs/${run.id}/files/nacha`);
        const entry = dice.pick(entriesIn(body));
        await operator.post('/v1/return-files', returnFile([entry, 'R03']));
        return returned.add(entry.slice(39, 54).trim());
      },

      async 'return a payment'() {
        const { id } = dice.pick((await recentRun())?.payments ?? []) ?? {};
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
      // The last one closes the simulation.
      expectSame(
        'exactly once',
        'the number of settlements',
        all.length,
        new Set(closed).size + scheduled + 1,
      );
      expectSame(
        'exactly once',
        'the number of requested settlements',
        all.filter((id) => closed.includes(id)).length,
        closed.length,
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
