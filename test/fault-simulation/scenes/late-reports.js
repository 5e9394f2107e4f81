import { DateTime } from 'luxon';
import { expectSame, insist } from '../expect.js';

/** Clocks differ and jump, so a line's time may not suit the node that judges it. */
const UNTIMELY = ['line_in_future', 'session_not_started'];

export async function lateReports(market) {
  const { dice, world } = market;
  const charged = [];

  function lineOf({ token, resource, price }, id) {
    const time = DateTime.fromMillis(Date.now(), { zone: 'utc', locale: 'en' });
    const stamp = time.toFormat('dd/LLL/yyyy:HH:mm:ss ZZZ');
    return `192.0.2.7 - - [${stamp}] "GET ${resource} HTTP/1.1" 200 9 id=${id} price=${price} token=${token}\n`;
  }

  const report = ({ seller }, line, onAttempt) =>
    seller.post('/v1/access-reports', line, { fresh: true, onAttempt });

  return {
    weights: { 'report a line': 3 },
    operations: {
      async 'report a line'() {
        const { sale, item } = market.offer();
        const line = lineOf(item, world.unique('line'));
        let attempts = 0;
        const { rejected } = await report(sale, line, () => attempts++);
        const allowed = [...market.refusalsOf(sale.session), ...UNTIMELY];
        for (const { code } of rejected)
          insist('replies', allowed.includes(code), `a line got ${code}`);
        // A rejection is not remembered, so an earlier try that is still under way may yet be charged.
        const taken = rejected.length === 0;
        Object.assign(sale, { least: Number(taken), most: Number(taken || attempts > 1) });
        return taken && charged.push({ sale, line });
      },

      async 'report a line again'() {
        const { sale, line } = dice.pick(charged) ?? {};
        const reply = sale && (await report(sale, line));
        if (reply)
          expectSame('exactly once', `a second report of ${sale.resource}`, reply.duplicates, 1);
        return reply;
      },
    },
  };
}
