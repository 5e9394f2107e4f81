import { expectSame } from '../expect.js';
import { amountOf, CENT, sum } from '../model/amounts.js';
import { COLUMNS } from '../model/model.js';

/** Those of every settlement, oldest first. */
export async function statementsOf({ operator }) {
  const statements = [];
  for (const { id } of await operator.list('/v1/settlements'))
    statements.push(...(await operator.get(`/v1/settlements/${id}`)).statements);
  return statements;
}

/** Wherever the cuts fell, a member's statements add up to the model, and each follows from the last. */
export async function checkStatements(house, model, houses) {
  const statements = await statementsOf(house);
  const members = [...house.members, ...houses].map(({ id }) => id);
  for (const member of new Set([...members, ...statements.map((each) => each.member)])) {
    const own = statements.filter((each) => each.member === member);
    const totals = COLUMNS.map((column) => [
      column,
      sum(own.map((each) => amountOf(each[column]))),
    ]);
    expectSame(
      'statements',
      `the sum of ${member}'s`,
      Object.fromEntries(totals),
      model.columnsOf(house, member),
    );

    let carried = 0n;
    for (const statement of own) {
      const [sales, purchases, , fees, adjustments] = COLUMNS.map((each) =>
        amountOf(statement[each]),
      );
      const due = carried + sales - purchases - fees + adjustments;
      carried = due % CENT;
      expectSame(
        'statements',
        `what is payable to ${member}`,
        amountOf(statement.payable),
        due - carried,
      );
    }
  }
}

export async function checkBilling(house, model) {
  const accounts = model.accounts.filter(
    ({ home, currency }) => home.house === house && currency === 'USD',
  );
  const customers = [];
  for (const { id } of await house.operator.list('/v1/settlements')) {
    for (const home of new Set(accounts.map((account) => account.home)))
      customers.push(...(await home.get(`/v1/settlements/${id}/billing`)).customers);
  }
  for (const { id, billed } of accounts) {
    const totals = customers
      .filter(({ account }) => account === id)
      .map(({ total }) => amountOf(total));
    expectSame('billing', `what ${id} is billed`, sum(totals), billed);
  }
}
