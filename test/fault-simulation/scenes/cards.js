import { CardSession, SoftwareCard } from '#sdk/client';
import { billText, sign } from '../../../dist/libs/sdk/src/client/card.js';
import { expectSame, insist } from '../expect.js';
import { amountOf, decimalOf, ONE } from '../model/amounts.js';

/** Gives the card's new session, unless it was refused. */
export async function insertCard({ house: { anyone } }, account) {
  const card = account.card.id;
  const { challenge } = await anyone.post('/v1/card-challenges', { card }, { fresh: true });
  const reply = await anyone.post(
    '/v1/card-sessions',
    { card, challenge, response: account.card.respond(challenge), guarded: true },
    { or: ['card_authentication_failed', 'account_closed'] },
  );
  const { expiresAt } = reply ?? {};
  return reply && { signer: new CardSession(reply), account, markup: ONE, expiresAt };
}

/** Cards, their bills, and transfers of their balances and rights. */
export async function cards(market) {
  const { dice, model, charges } = market;
  const { anyone } = market.house;
  const issued = [];
  const sessions = [];

  const terminal = await dice.pick(market.homes).post('/v1/terminals', { name: 'Kiosk' });

  async function insert(account) {
    const session = await insertCard(market, account);
    return session && sessions.push(session);
  }

  async function issue() {
    const [home, balance] = [dice.pick(market.homes), market.price(3)];
    const balanceLimit = dice.chance(0.3) ? '3' : undefined;
    const reply = await home.post('/v1/cards', {
      value: decimalOf(balance),
      currency: 'USD',
      balanceLimit,
    });
    const card = new SoftwareCard(reply);
    const account = model.open(reply.account, home, { card, balance, prepaid: true });
    issued.push(account);
    await insert(account);
    return account;
  }

  async function register(session) {
    const bill = session.signer.signRegistration({ terminal: terminal.id });
    const signature = sign(terminal.key, billText(bill, 'registration', terminal.id));
    const reply = await anyone.post(
      '/v1/card-registrations',
      { terminal: terminal.id, bill, signature },
      { or: () => market.refusalsOf(session) },
    );
    return reply && { registration: reply.id };
  }

  async function transfer(sourceCount, portion, address = ({ signer }) => signer.asDestination()) {
    const latest = new Map(sessions.map((session) => [session.account, session]));
    const [destination, ...others] = dice.shuffled([...latest.values()].slice(-4));
    const sources = others.slice(0, sourceCount);
    const to = await address(destination);
    if (!to) return undefined;
    const bills = sources.map(({ signer }) => signer.signTransfer(to, portion));
    const reply = await anyone.post(
      '/v1/card-transfers',
      { bills, to, ...portion },
      {
        or: () => [
          ...sources.flatMap((source) => market.refusalsOf(source)),
          ...['destination_closed', 'destination_unavailable', 'balance_limit_exceeded'],
        ],
      },
    );
    reply?.transfers.forEach(({ moved, amount }, at) => {
      if (moved) model.move(sources[at].account, destination.account, amountOf(amount));
    });
    return reply;
  }

  /** Where a refund follows a card's balance depends on races, so the model takes that from the feeds. */
  async function followRefunds() {
    const feeds = [];
    for (const home of market.homes)
      feeds.push(...(await home.list('/v1/feed?type=charge.refunded,transfer.received')));
    const accountOf = ({ account }) => model.accounts.find(({ id }) => id === account);
    for (const { data: refund } of feeds.filter(({ type }) => type === 'charge.refunded')) {
      const followed = feeds.filter(({ data }) => data.id.startsWith(`${refund.id}.`));
      insist('refunds', followed.length <= 1, `${refund.id} was passed on more than once`);
      for (const { data } of followed) {
        const amount = amountOf(data.amount);
        insist(
          'refunds',
          amount <= amountOf(refund.retail),
          `more than ${refund.id} was passed on`,
        );
        model.move(accountOf(refund), accountOf(data), amount);
      }
    }
  }

  for (let count = 0; count < 3; count++) await issue();

  return {
    weights: {
      'pay by bill': 5,
      'move a whole card': 2,
      'move part of a card': 2,
      'issue a card': 2,
    },
    operations: {
      'issue a card': issue,
      'insert a card': () => insert(dice.recent(issued)),
      'move a whole card': () => transfer(dice.between(1, 2), {}),
      'move to a registered card': () => transfer(1, {}, register),
      'move part of a card': () => transfer(1, { amount: decimalOf(market.price()) }),

      /** Sometimes two requests race with one bill. */
      async 'pay by bill'() {
        const session = dice.recent(sessions);
        const { sale, item } = market.offer(session);
        const bill = session.signer.signCharge({ seller: sale.seller.id, ...item });
        const copies = dice.between(1, 2);
        const or = () => [...market.refusalsOf(session), copies > 1 && 'bill_used'];
        const pay = () => market.charge(sale, { ...item, bill }, or);
        const paid = (await Promise.all(Array.from({ length: copies }, pay))).filter(Boolean);
        insist('exactly once', paid.length <= 1, `one bill paid twice for ${sale.resource}`);
        return paid[0];
      },

      async 'redeliver by bill'() {
        const [sale, session] = [
          dice.recent(charges.filter(({ account }) => account.card)),
          dice.recent(sessions),
        ];
        if (!sale) return undefined;
        const bill = session.signer.signRedelivery({ seller: sale.seller.id, charge: sale.id });
        const reply = await sale.seller.post(
          '/v1/redeliveries',
          { bill, charge: sale.id, maxCount: 2 },
          {
            or: () => [
              ...market.refusalsOf(session),
              'right_not_found',
              'redelivery_count_reached',
            ],
          },
        );
        return reply && (sale.redeliveries ??= []).push(reply.count);
      },

      async 'block a card for a moment'() {
        const { home, card } = dice.recent(issued);
        const [path, options] = [`/v1/cards/${card.id}/block`, { or: ['account_closed'] }];
        return (await home.post(path, {}, options)) && home.delete(path, options);
      },
    },

    conclude: followRefunds,

    /** However they moved, no right is lost or doubled, and none outlives its refund. */
    async check() {
      let rights = 0;
      for (const { home, card } of issued)
        rights += (await home.get(`/v1/cards/${card.id}`)).rights;
      const standing = charges.filter(
        (sale) => sale.account.card && sale.refunded < sale.wholesale,
      );
      expectSame('rights', 'the number on all cards', rights, standing.length);
    },
  };
}
