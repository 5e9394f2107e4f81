// The books as the requests alone say that they must be. It shares no arithmetic with the ledger.
export const UNIT = 1_000_000n;
/** Of whole cents, every markup and fee here is exact, so nothing needs rounding. */
export const CENT = UNIT / 100n;

export const millionths = (text) => BigInt(text.replace('.', ''));
export const decimal = (amount) => `${amount / UNIT}.${String(amount % UNIT).padStart(6, '0')}`;

export const bookOf = ({ home, account }) => `customer:${home}:${account}`;
export const retailOf = (payer, price) => (price * payer.markupPercent) / 100n;

export const funding = (payer, amount) => [[`member:${payer.home}:funding`, bookOf(payer), amount]];

/** A refund is a sale at a negative price. */
export const sale = (payer, seller, price) => [
  [bookOf(payer), `member:${payer.home}:retail`, retailOf(payer, price)],
  [`member:${payer.home}:purchases`, `member:${seller}:sales`, price],
  [`member:${seller}:fees`, 'operator:fees', (price * 35n) / 1000n],
  [`member:${payer.home}:fees`, 'operator:fees', price / 100n],
];

/** Between two homes, the payer's home hands over the cash that it held for the money. */
export const movement = (from, to, amount) => [
  [bookOf(from), bookOf(to), amount],
  [`member:${from.home}:adjustments`, `member:${to.home}:adjustments`, amount],
  [`member:${to.home}:funding`, `member:${from.home}:funding`, amount],
];

/** The sum for each name, without those that come to nothing. */
export function totals(entries) {
  const sums = new Map();
  for (const [name, amount] of entries) sums.set(name, (sums.get(name) ?? 0n) + amount);
  // As text, because jest cannot report a difference that holds a bigint.
  return Object.fromEntries(
    [...sums].filter(([, sum]) => sum !== 0n).map(([name, sum]) => [name, String(sum)]),
  );
}

export const balancesAfter = (postings) =>
  totals(
    postings.flatMap(([from, to, amount]) => [
      [from, -amount],
      [to, amount],
    ]),
  );
