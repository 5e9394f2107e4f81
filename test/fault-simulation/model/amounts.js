// The model does its own arithmetic, and imports none of the ledger's.
export const ONE = 1_000_000n;
export const CENT = 10_000n;

export function amountOf(decimal) {
  const [whole, fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(6, '0'));
}

export function decimalOf(amount) {
  const size = amount < 0n ? -amount : amount;
  return `${amount < 0n ? '-' : ''}${size / ONE}.${String(size % ONE).padStart(6, '0')}`;
}

/** `amount × numerator ÷ denominator`, rounded half up. */
export function times(amount, numerator, denominator = ONE) {
  const product = amount * numerator;
  return product / denominator + BigInt(2n * (product % denominator) >= denominator);
}

export const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0n);
