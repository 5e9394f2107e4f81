import { paymentReference } from './index.js';

const identity = { derive: () => 'HASH' };

test.each([
  ['4111111111111111', '****1111 HASH'],
  ['Visa 4111 1111 1111 1111 12/31', 'Visa ****1111 12/31 HASH'],
  ['2030-01-31 5555-5555-5555-4444', '2030-01-31 ****4444 HASH'],
  ['amex:3782 822463 10005,mc:2223003122003222', 'amex:****0005,mc:****3222 HASH'],
  ['4111 - 1111  1111/1111', '****1111 HASH'],
  ['4111_1111\u20131111.1111', '****1111 HASH'],
  ['4111111111111112', '4111111111111112'],
  ['order 1234567812345670', 'order 1234567812345670'],
  ['DE89370400440532013000', 'DE89370400440532013000'],
])('%s is recorded as %s', (sent, recorded) => {
  expect(paymentReference(sent, identity)).toEqual({ sent, recorded });
});
