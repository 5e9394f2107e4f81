import { expectSame, insist } from '../expect.js';
import { amountOf, sum } from '../model/amounts.js';

/** Counts each sale's charges in its seller's feed, and books those that were made. */
export async function checkSales(model) {
  for (const seller of new Set(model.sales.map((sale) => sale.seller))) {
    const feed = await seller.list('/v1/feed?type=charge.created');
    const charges = feed.filter(({ data }) => data.seller === seller.id);
    let explained = 0;
    for (const sale of model.sales.filter((each) => each.seller === seller)) {
      const { resource, least, most } = sale;
      const count = charges.filter(({ data }) => data.resource === resource).length;
      const allowed = least === most ? least : `${least} or ${most}`;
      insist(
        'exactly once',
        least <= count && count <= most,
        `${resource} has ${count} charges, and should have ${allowed}`,
      );
      if (count > 0) model.book(sale);
      explained += count;
    }
    expectSame('exactly once', `the number of ${seller.id}'s charges`, charges.length, explained);
  }
}

/** Each account both as its stream has it and as the read models do. */
export async function checkBalances(house, model) {
  const books = await house.operator.list('/v1/balances');
  for (const { id, home, prepaid, balance, held } of model.accounts) {
    if (home.house !== house) continue;
    const account = await home.get(`/v1/accounts/${id}`);
    const book = books.find((each) => each.book === `customer:${home.id}:${id}`);
    expectSame('balances', id, amountOf(account.balance), balance);
    expectSame('balances', `the book of ${id}`, amountOf(book?.balance ?? '0'), balance);
    expectSame('holds', `what is held of ${id}`, amountOf(account.held), held);
    insist('balances', !prepaid || balance >= held, `${id} is overdrawn`);
  }
}

/** The trial balance sums to zero whatever is posted, so its columns are compared with the model. */
export async function checkTrialBalance(house, model) {
  const rows = await house.operator.list('/v1/trial-balance');
  const accounts = model.accounts.filter(({ home }) => home.house === house);
  for (const currency of new Set(accounts.map((account) => account.currency))) {
    const row = rows.find((each) => each.currency === currency);
    const balances = accounts.filter((each) => each.currency === currency);
    expectSame(
      'balances',
      `the customers' ${currency} in the trial balance`,
      amountOf(row?.customers ?? '0'),
      sum(balances.map(({ balance }) => balance)),
    );
  }
  const fees = (await house.operator.list('/v1/balances')).find(
    ({ book, currency }) => book === 'operator:fees' && currency === 'USD',
  );
  expectSame(
    'balances',
    "the operator's fees",
    amountOf(fees?.balance ?? '0'),
    model.feesOf(house),
  );
}

export async function checkNothingInTransit({ operator }) {
  for (const { currency, transit } of await operator.list('/v1/trial-balance'))
    expectSame('unfinished work', `the ${currency} in transit`, amountOf(transit), 0n);
}
