import { DAY_SECONDS } from '../market.js';
import { CENT, ONE } from '../model/amounts.js';

/** Runs that are paid in ticks, which settlements clear at a cent each. */
export async function meterUnits(market) {
  const { dice, model, house } = market;
  const [home, owner] = [dice.pick(market.homes), dice.pick(market.sellers)];
  await house.operator.put('/v1/meter-units/TICK', { rate: { amount: '0.01', currency: 'USD' } });
  await market.spread();
  const charge = { min: '1', max: '50' };
  await owner.post('/v1/resources', { id: 'solver', currency: 'TICK', charge });
  const account = await market.open(home, 'gus', { currency: 'TICK', prepaid: false });

  return {
    weights: { 'run on the meter': 2 },
    operations: {
      async 'run on the meter'() {
        const run = await home.post(
          '/v1/runs',
          { resource: 'solver', account: account.id, accept: charge, leaseSeconds: DAY_SECONDS },
          { or: ['run_abandoned'] },
        );
        if (!run) return undefined;
        const ticks = BigInt(dice.between(1, 50));
        const charges = [{ resource: 'solver', amount: String(ticks) }];
        await home.post(`/v1/runs/${run.id}/finish`, { charges });
        account.balance -= ticks * ONE;
        model.owe(home, ticks * CENT);
        model.earn(owner, ticks * CENT);
        return run;
      },
    },
  };
}
