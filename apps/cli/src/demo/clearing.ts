import type { Clearing } from '#sdk/client';
import type { Scene, Stage } from './stage.js';

/** It has a right check digit, and is no bank's. */
const routingNumber = '123456780';

/** Weekly settlements with their payments, a dispute at each stage, and an audit of it all. */
export async function clearing(stage: Stage): Promise<Scene> {
  const [operator, home, seller] = [
    stage.as('operator'),
    stage.as('coastnet'),
    stage.as('tide-tables'),
  ];
  const { payouts } = operator;
  const bank = { name: 'Mainland Clearing', routingNumber, accountNumber: '1000' };
  await payouts.setOperatorBank({ ...bank, companyId: '1000000000' });
  const members = [...stage.keys.keys()].filter((id) => id !== 'operator');
  for (const [index, id] of members.entries())
    await payouts.setMemberBank(id, { routingNumber, accountNumber: String(2000 + index) });

  async function dispute(reason: Clearing.Complaint['reason'], note: string): Promise<string> {
    const { token } = await home.startSession({ user: 'basic-1', serviceClass: 'basic' });
    const item = { token, resource: '/charts/north-sound.pdf', valueClass: 'chart' };
    await seller.validateToken({ token, valueClass: item.valueClass });
    const { id: charge } = await seller.charge(item);
    stage.pass(3);
    await seller.redeliver({ token, charge });
    stage.pass(20);
    return (await home.clearing.openDispute(charge, { reason, note })).id;
  }

  const decided = await dispute('defective', 'The second page of the chart is blank.');
  stage.pass(15);
  await seller.clearing.contestDispute(decided, { note: 'The first page has all the soundings.' });
  stage.pass(10);
  await operator.clearing.decideDispute(decided, {
    outcome: 'upheld',
    amount: '0.40',
    note: 'Half is refunded.',
  });
  await seller.clearing.acceptDispute(
    await dispute('duplicate', 'It was bought twice in a minute.'),
  );

  return {
    async endDay(daysLeft) {
      if (daysLeft % 7 !== 0) return;
      const run = await payouts.startPaymentRun((await operator.closePeriod()).id);
      await payouts.markPaymentRun(run.id, { status: daysLeft === 0 ? 'sent' : 'paid' });
    },
    async finish() {
      const contested = await dispute('not_delivered', 'The download broke off.');
      await seller.clearing.contestDispute(contested, { note: 'It was redelivered in full.' });
      await dispute('wrong_price', 'The page showed 0.60.');
      await operator.clearing.setSchedule({ every: 'week', timeZone: 'UTC' });
      await operator.audit.startAudit();
    },
  };
}
