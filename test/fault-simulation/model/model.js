import { sum, times } from './amounts.js';

export const COLUMNS = ['sales', 'purchases', 'retail', 'fees', 'adjustments'];

/**
 * What the books must come to, going by the replies that callers got. Every request ends with a definite
 * answer, and sums do not depend on their order, so the model need not know who won which race.
 */
export class Model {
  accounts = [];
  /** Every sale that was asked for. Each names a resource of its own, by which its charges are counted. */
  sales = [];
  #columns = new Map();

  /** `billed` is what its home's billing files must add up to. */
  open(id, home, terms) {
    const account = { id, home, currency: 'USD', balance: 0n, held: 0n, billed: 0n, ...terms };
    this.accounts.push(account);
    return account;
  }

  /** What all statements of a member of a house must add up to. */
  columnsOf(house, member) {
    const key = `${house.id} ${member}`;
    if (!this.#columns.has(key))
      this.#columns.set(key, Object.fromEntries(COLUMNS.map((column) => [column, 0n])));
    return this.#columns.get(key);
  }

  /** What the operator of a house has earned. */
  feesOf(house) {
    const own = [...this.#columns].filter(([key]) => key.startsWith(`${house.id} `));
    return sum(own.map(([, { fees }]) => fees));
  }

  move(from, to, amount) {
    from.balance -= amount;
    to.balance += amount;
    this.columnsOf(from.home.house, from.home.id).adjustments -= amount;
    this.columnsOf(to.home.house, to.home.id).adjustments += amount;
  }

  /** A customer pays its home `retail`, and the home owes `wholesale`. */
  buy(account, wholesale, retail) {
    const { home } = account;
    account.balance -= retail;
    account.billed += retail;
    this.columnsOf(home.house, home.id).retail += retail;
    this.owe(home, wholesale);
  }

  owe({ house, id }, amount) {
    const home = this.columnsOf(house, id);
    home.purchases += amount;
    home.fees += times(amount, house.tariff.homeFee);
  }

  earn({ house, id }, amount) {
    const seller = this.columnsOf(house, id);
    seller.sales += amount;
    seller.fees += times(amount, house.tariff.sellerFee);
  }

  /** A sale may have no charge, until a reply says otherwise by setting `least` and `most`. */
  offer(sale) {
    this.sales.push({ least: 0, most: 0, refunded: 0n, ...sale });
    return this.sales.at(-1);
  }

  /** Refunds undo a charge at its own rates, so what stays is a charge for the price that is left. */
  book({ account, markup, seller, wholesale, refunded, document }) {
    const left = wholesale - refunded;
    const royalty = document ? times(left, document.royalty, document.price) : 0n;
    this.buy(account, left, times(left, markup));
    this.earn(seller, left - royalty);
    if (document) this.earn(document.owner, royalty);

    const [issuer, sellers] = [account.home.house, seller.house];
    if (issuer === sellers) return;
    this.columnsOf(issuer, sellers.id).sales += left;
    this.columnsOf(sellers, issuer.id).purchases += left;
  }
}
