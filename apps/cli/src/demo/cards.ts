import { SoftwareCard, Terminal } from '#sdk/client';
import type { Scene, Stage } from './stage.js';

const VALUES = ['50', '50', '20', '20', '20', '10', '10', '5'];

/** Cards, a terminal and a voucher. */
export async function cards(stage: Stage): Promise<Scene> {
  const [kiosk, seller] = [stage.as('quay-kiosk'), stage.as('sound-archive')];
  const issue = async (value: string, days = 365) =>
    new SoftwareCard(
      await kiosk.issueCard({ value, currency: 'USD', expiresAt: stage.inDays(days) }),
    );
  const inUse: SoftwareCard[] = [];
  for (const value of VALUES) inUse.push(await issue(value));
  await issue('5', 1);
  await kiosk.enrolTerminal({ name: 'By the ferry steps' });
  const terminal = new Terminal(stage.as('anyone'));

  async function listen(card: SoftwareCard): Promise<void> {
    const session = await terminal.insert(card);
    const item = { price: '0.25', resource: '/tapes/harbour-walk' };
    const bill = session.signCharge({ seller: 'sound-archive', ...item });
    await seller.charge({ ...item, currency: 'USD', bill });
  }

  return {
    async play() {
      if (stage.dice.chance(0.5)) return;
      await listen(stage.dice.pick(inUse));
      await terminal.finish();
    },
    async finish() {
      // One card is nearly used up, and moves its balance and its right to a new one. Another is lost.
      await listen(await issue('2'));
      const source = terminal.pullKeepingSession();
      await terminal.insert(await issue('10'));
      await terminal.collect([source]);
      await terminal.finish();
      await kiosk.blockCard((await issue('20')).id);

      const library = stage.as('town-library');
      const { code } = await library.issueVoucher({ amount: '5', currency: 'USD' });
      await library.redeemVoucher({ code, user: 'visitor-1' });
    },
  };
}
