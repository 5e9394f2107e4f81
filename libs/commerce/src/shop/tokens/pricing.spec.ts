import { formatDecimal } from '#kernel/money';
import { cashPrice } from './pricing.js';

const token = {
  price: { amount: '1', currency: 'USD' },
  packs: [{ id: 'ten', tokens: '10', price: '9.50' }],
  volumeDiscounts: [
    { from: '20', discount: '0.10' },
    { from: '100', discount: '0.25' },
  ],
  preferredDiscount: '0.05',
};

test.each([
  { wanted: { tokens: '19' }, preferred: false, cost: '19.000000' },
  { wanted: { tokens: '20' }, preferred: false, cost: '18.000000' },
  { wanted: { tokens: '100' }, preferred: true, cost: '71.250000' },
  { wanted: { pack: 'ten', count: 3 }, preferred: false, cost: '28.500000' },
  { wanted: { pack: 'ten' }, preferred: true, cost: '9.030000' },
  { wanted: { tokens: '0.004999' }, preferred: false, cost: '0.000000' },
  {
    wanted: { tokens: '7' },
    price: { amount: '14.5', currency: 'JPY' },
    preferred: false,
    cost: '102.000000',
  },
])(
  '$wanted for a customer who is preferred ($preferred) cost $cost',
  ({ wanted, price = token.price, preferred, cost }) => {
    expect(formatDecimal(cashPrice({ ...token, price }, wanted, preferred).cost)).toBe(cost);
  },
);
