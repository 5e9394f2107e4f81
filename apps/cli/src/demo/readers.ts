import type { MemberId, Scene, Stage } from './stage.js';

const CLASSES = [
  { home: 'coastnet', name: 'basic', currency: 'USD', markup: '1.2', users: 16 },
  { home: 'harbour-post', name: 'reader', currency: 'USD', markup: '0.5', users: 9 },
  { home: 'town-library', name: 'patron', currency: 'USD', markup: '0', users: 40 },
  { home: 'coastnet', name: 'family', currency: 'USD', markup: '1.1', users: 60 },
] as const;

const ITEMS: readonly (readonly [seller: MemberId, resource: string, valueClass: string])[] = [
  ['harbour-post', '/news/lighthouse-restored', 'story'],
  ['tide-tables', '/charts/north-sound.pdf', 'chart'],
  ['harbour-post', '/news/ferry-timetable', 'story'],
  ['harbour-post', '/news/lighthouse-restored.jpg', 'image'],
  ['field-notes', '/papers/salt-marsh-survey', 'paper'],
  ['sound-archive', '/tapes/dawn-chorus', 'recording'],
  ['harbour-post', '/news/herring-season', 'story'],
  ['tide-tables', '/charts/outer-banks.pdf', 'chart'],
  ['field-notes', '/papers/eelgrass-recovery', 'paper'],
  ['sound-archive', '/tapes/foghorns', 'recording'],
  ['draftworks', '/plans/clinker-dinghy', 'paper'],
  ['harbour-post', '/news/regatta-results', 'story'],
];

const itemsOf = (valueClass: string) => ITEMS.filter((item) => item[2] === valueClass);

/** Sessions and charges: the bulk of the traffic, which grows and is busier at weekends. */
export async function readers(stage: Stage): Promise<Scene> {
  const { dice } = stage;
  for (const { home, name, currency, markup } of CLASSES)
    await stage.as(home).setServiceClass(name, { currency, markup, sessionSeconds: 3600 });

  async function visit(choices = ITEMS): Promise<void> {
    const { home, name: serviceClass, users } = dice.pick(CLASSES);
    const user = `${serviceClass}-${dice.rank(users) + 1}`;
    const items = new Set(Array.from({ length: 1 + dice.rank(4) }, () => dice.pick(choices)));
    const { token } = await stage.as(home).startSession({ user, serviceClass, credit: '10' });
    for (const [id, resource, valueClass] of items) {
      const seller = stage.as(id);
      if (dice.chance(0.25)) await seller.validateToken({ token, valueClass });
      const { id: charge } = await seller.charge({ token, resource, valueClass });
      if (dice.chance(0.12)) await seller.redeliver({ token, charge });
      if (dice.chance(0.01)) await seller.clearing.refundCharge(charge);
    }
  }

  return {
    play(age) {
      const weekend = new Date(stage.now()).getUTCDay() % 6 === 0;
      const length = Math.round((4 + 4 * age + 2 * dice.next()) * (weekend ? 1.4 : 1));
      return Promise.all(Array.from({ length }, () => visit()));
    },
    // Small sums, or within minutes today would dwarf the history.
    live: () => visit(itemsOf(dice.chance(0.3) ? 'story' : 'image')),
  };
}
