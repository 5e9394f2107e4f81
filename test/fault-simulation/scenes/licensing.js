import { expectSame, insist } from '../expect.js';
import { DAY_SECONDS } from '../market.js';
import { amountOf, decimalOf } from '../model/amounts.js';

/**
 * `cad` is metered once its seats are taken. `editor` needs a seat, and pays for the `speller` beneath it.
 * All amounts are whole cents, so no fee depends on which settlement clears what.
 */
export async function licensing(market) {
  const { dice, model, customers } = market;
  const [gazette, atlas] = market.sellers;
  const charge = { min: '0.10', max: '0.90' };
  const define = (owner, id, terms) =>
    owner.post('/v1/resources', { id, currency: 'USD', ...terms });
  await define(atlas, 'speller', { charge });
  await define(gazette, 'cad', { charge });
  await define(gazette, 'editor', { uses: ['speller'], licenseOnly: true });
  const licenses = [];
  for (const grantor of ['cad', 'editor']) {
    const seats = dice.between(1, 2);
    const { id } = await gazette.post('/v1/licenses', { grantor, grantee: 'anyone', seats });
    licenses.push({ id, grantor, seats });
  }
  const runs = [];
  const seatedIn = ({ grantor }) => runs.filter((run) => run.seated && run.resource === grantor);

  function pay({ resource, seated, account }, amount) {
    if (resource === 'editor') {
      model.columnsOf(market.house, gazette.id).purchases += amount;
      model.earn(atlas, amount);
    } else if (!seated) {
      model.buy(account, amount, amount);
      model.earn(gazette, amount);
    }
  }

  return {
    weights: { 'start a run': 5, 'finish a run': 4 },
    operations: {
      async 'start a run'() {
        const [license, account, lasting] = [
          dice.pick(licenses),
          dice.pick(customers),
          dice.chance(0.7),
        ];
        const resource = license.grantor;
        const reply = await account.home.post(
          '/v1/runs',
          {
            resource,
            account: account.id,
            accept: { max: '1' },
            leaseSeconds: lasting ? DAY_SECONDS : 30,
          },
          { or: ['seats_taken', 'run_abandoned', account.prepaid && 'insufficient_funds'] },
        );
        if (!reply) return undefined;
        const seated = reply.licensed.includes(resource);
        runs.push({ id: reply.id, held: amountOf(reply.held), resource, account, lasting, seated });
        const sure = seatedIn(license).filter((run) => run.lasting && !run.finishing);
        insist(
          'seats',
          sure.length <= license.seats,
          `${resource} has ${sure.length} runs at once`,
        );
        return reply;
      },

      async 'send a heartbeat'() {
        const run = dice.recent(runs);
        return run?.account.home.post(
          `/v1/runs/${run.id}/heartbeats`,
          {},
          {
            or: () => (run.finishing || !run.lasting ? ['run_over'] : []),
          },
        );
      },

      async 'finish a run'() {
        const run = dice.pick(runs.filter(({ finishing }) => !finishing));
        if (!run) return undefined;
        run.finishing = true;
        const amount = market.cents(10, 90);
        const resource = run.resource === 'editor' ? 'speller' : 'cad';
        const reply = await run.account.home.post(
          `/v1/runs/${run.id}/finish`,
          { charges: [{ resource, amount: decimalOf(amount) }] },
          { or: run.lasting ? [] : ['run_over'] },
        );
        if (reply) pay(run, amount);
        return reply;
      },
    },

    async checkUnattended() {
      const running = [];
      for (const home of market.homes)
        running.push(...(await home.list('/v1/runs?status=running')));
      for (const { id, grantor } of licenses) {
        const { seatsInUse } = await gazette.get(`/v1/licenses/${id}`);
        const most = running.filter(({ resource }) => resource === grantor).length;
        insist('unfinished work', seatsInUse <= most, `a seat of ${grantor} is taken by no run`);
      }
    },

    async conclude() {
      const isRunning = ({ lasting, finishing }) => lasting && !finishing;
      for (const { account, held } of runs.filter(isRunning)) account.held += held;
      for (const license of licenses) {
        const { seatsInUse } = await gazette.get(`/v1/licenses/${license.id}`);
        const expected = seatedIn(license).filter(isRunning).length;
        expectSame('seats', `the number in use of ${license.grantor}`, seatsInUse, expected);
      }
    },
  };
}
