import { expectSame } from './expect.js';
import { amountOf, CENT, decimalOf, ONE, times } from './model/amounts.js';
import { Model } from './model/model.js';
import { House } from './world/house.js';
import { MAX_SKEW_MS } from './world/mischief.js';
import { sleep } from './world/virtual-time.js';

/** Longer than any run, jumps of the clock included. */
export const DAY_SECONDS = 86_400;

/** The members, customers and sessions that all scenes share, so that features meet on the same accounts. */
export class Market {
  model = new Model();
  customers = [];
  sessions = [];
  /** The sales that were charged under a known id. */
  charges = [];

  static async found(world, applications) {
    const market = new Market(world);
    market.house = await market.startHouse('mainland', applications.slice(0, 2));
    market.spareApplications = applications.slice(2);
    market.homes = [await market.admitHome('north'), await market.admitHome('south')];
    market.sellers = [
      await market.house.admit('gazette', 'seller'),
      await market.house.admit('atlas', 'seller'),
    ];
    await market.spread();
    const [north, south] = market.homes;
    market.customers.push(
      await market.open(north, 'ann', { prepaid: true }),
      await market.open(south, 'bob', { prepaid: true, balanceLimit: '8' }),
      await market.open(north, 'cy', { prepaid: false }),
    );
    return market;
  }

  constructor(world) {
    this.world = world;
    this.dice = world.dice;
  }

  /** Fees have four places, so they are exact on whole cents and rounded on other prices. */
  async startHouse(id, applications) {
    const house = await House.start(this.world, id, applications);
    const fee = () => BigInt(this.dice.between(0, 999)) * 100n;
    house.tariff = { sellerFee: fee(), homeFee: fee() };
    await house.operator.put('/v1/tariffs/USD', {
      sellerFee: decimalOf(house.tariff.sellerFee),
      homeFee: decimalOf(house.tariff.homeFee),
      valueClasses: {},
    });
    return house;
  }

  async admitHome(id, house = this.house) {
    const home = await house.admit(id, 'home');
    home.markup = amountOf(this.dice.pick(['1', '1.25', '1.5', '0.9', '1.333333']));
    const terms = { currency: 'USD', markup: decimalOf(home.markup), sessionSeconds: 900 };
    await home.put('/v1/service-classes/basic', terms);
    return home;
  }

  /** A change to members or tariffs holds on every node within a second. */
  spread() {
    return sleep(1000);
  }

  async open(home, user, terms) {
    const { id } = await home.post('/v1/accounts', { user, currency: 'USD', ...terms });
    return this.model.open(id, home, { user, ...terms });
  }

  async topUp(account, amount) {
    const payment = { amount: decimalOf(amount), reference: this.world.unique('payment') };
    const reply = await account.home.post(`/v1/accounts/${account.id}/top-ups`, payment, {
      or: account.balanceLimit ? ['balance_limit_exceeded'] : [],
    });
    if (reply) account.balance += amount;
    return reply && payment;
  }

  async login(account) {
    const credit = this.dice.chance(0.4) ? this.price(4) : undefined;
    const reply = await account.home.post('/v1/sessions', {
      user: account.user,
      serviceClass: 'basic',
      credit: credit && decimalOf(credit),
      preferences: { language: 'en' },
    });
    expectSame('replies', 'the account of a session', reply.account, account.id);
    return { ...reply, account, credit, markup: account.home.markup };
  }

  /** Mostly one that is live. */
  session() {
    const live = this.sessions.filter(({ ending }) => !ending);
    return this.dice.pick(
      live.length > 0 && this.dice.chance(0.9) ? live.slice(-4) : this.sessions,
    );
  }

  /** An awkward amount, of up to so many dollars. */
  price(most = 1) {
    return BigInt(this.dice.between(1, most * Number(ONE)));
  }

  cents(least, most) {
    return BigInt(this.dice.between(least, most)) * CENT;
  }

  /** Something to sell in a session, and the fields that ask for it. */
  offer(session = this.session(), terms = {}) {
    const sale = this.model.offer({
      session,
      account: session.account,
      markup: session.markup,
      seller: this.dice.pick(this.sellers),
      resource: `/${this.world.unique('item')}`,
      wholesale: this.price(),
      ...terms,
    });
    const { resource, wholesale } = sale;
    return { sale, item: { token: session.token, resource, price: decimalOf(wholesale) } };
  }

  async charge(sale, item, or = () => this.refusalsOf(sale.session)) {
    return this.charged(sale, await sale.seller.post('/v1/charges', item, { or }));
  }

  /** Takes note of the reply to a charge, unless it was a refusal. */
  charged(sale, reply) {
    if (!reply) return undefined;
    const prices = [sale.wholesale, times(sale.wholesale, sale.markup)].map(decimalOf);
    expectSame('prices', `charge ${reply.id}`, [reply.wholesale, reply.retail], prices);
    return this.chargedAs(sale, reply.id);
  }

  chargedAs(sale, id) {
    this.charges.push(Object.assign(sale, { id, least: 1, most: 1 }));
    return sale;
  }

  /** Only what could be true of this session by now. */
  refusalsOf({ account, credit, ending, expiresAt }) {
    return [
      account.prepaid && 'insufficient_funds',
      account.card && 'account_closed',
      credit !== undefined && 'credit_exceeded',
      ending && 'session_ended',
      this.mayHavePassed(expiresAt) && 'session_expired',
    ].filter(Boolean);
  }

  /** By some node's clock, which may since have been set back. */
  mayHavePassed(time) {
    return Date.now() + 2 * MAX_SKEW_MS >= Date.parse(time);
  }

  inSeconds(seconds) {
    return new Date(Date.now() + seconds * 1000).toISOString();
  }
}
