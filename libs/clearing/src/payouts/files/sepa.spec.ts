import { parseDecimal } from '#kernel/money';
import { creditTransferFile, directDebitFile, sepaName } from './sepa.js';
import { element, xmlDocument } from './xml.js';

const fileOf = (amounts) => ({
  messageId: '0123456789abcdef-7-XX',
  settlement: 3,
  createdAt: '2030-01-18T16:45:59.123Z',
  date: '2030-01-21',
  name: 'Farthing & Co',
  originator: {
    iban: 'DE89370400440532013000',
    bic: 'COBADEFFXXX',
    creditorId: 'DE98ZZZ09999999999',
    debitScheme: 'B2B',
  },
  entries: amounts.map((amount, index) => ({
    id: `7-${index + 1}`,
    name: 'The Gazette',
    account: {
      iban: 'NL91ABNA0417164300',
      bic: 'ABNANL2A',
      mandateId: 'N-1',
      mandateDate: '2029-06-01',
    },
    amount: parseDecimal(amount),
  })),
});

// Runs of the past are written by today's code. If these fail, their files have changed.
test('a credit transfer has exactly these bytes', () => {
  expect(creditTransferFile(fileOf(['0.05', '999999999.99']))).toMatchSnapshot();
});

test('a direct debit has exactly these bytes', () => {
  expect(directDebitFile(fileOf(['-0.05', '-12.30']))).toMatchSnapshot();
});

test.each([
  ['Smith & Sons', 'Smith + Sons'],
  ['"News" [UK]; a_b@c!', "'News' (UK), a-b(at)c."],
  ['{a}|`b`\\~', "(a)/'b'/-"],
  ['<b>  #1 </b>', 'b 1 /b'],
  [`${'a'.repeat(69)} b`, 'a'.repeat(69)],
])('%s is written as %s', (name, written) => {
  expect(sepaName(name)).toBe(written);
});

test('text stays text in XML, whatever reaches it', () => {
  expect(xmlDocument(element('A', '</A>&', { b: '"' }))).toContain(
    '<A b="&#34;">&#60;/A&#62;&#38;</A>',
  );
});
