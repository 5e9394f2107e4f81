import * as identifiers from './identifiers.js';

test.each([
  ['routingNumber', '021000021'],
  ['accountNumber', '744-5678-99'],
  ['iban', 'de89 3704 0044 0532 0130 00'],
  ['iban', 'RS35260005601001611379'],
  ['bic', 'cobadeff'],
  ['creditorId', 'DE98ZZZ09999999999'],
  ['creditorId', 'DE98A0109999999999'],
  ['creditorId', 'NL42ZZZ123456780001'],
  ['mandateId', 'Contract 7/2029'],
  ['date', '2028-02-29'],
])('%s takes %s', (field, value) => {
  expect(identifiers[field](value)).toBeUndefined();
});

test.each([
  ['routingNumber', '021000012', 'checksum'],
  ['routingNumber', '21000021', 'nine digits'],
  ['routingNumber', '000000000', 'nine digits'],
  ['routingNumber', '021000021\n', 'nine digits'],
  ['accountNumber', '123456789012345678', 'up to 17'],
  ['accountNumber', '000', 'up to 17'],
  ['iban', 'DE89370400440532013001', 'checksum'],
  ['iban', 'DE8937040044053201300', 'length'],
  ['iban', 'BR1800360305000010009795493C1', 'SEPA'],
  ['iban', '0532013000', 'must be an IBAN'],
  ['bic', 'COBADEFFXX', '8 or 11'],
  ['bic', 'COBAQQFF', '8 or 11'],
  ['creditorId', 'DE98ZZZ09999999998', 'checksum'],
  ['creditorId', 'DE98ZZZ', 'creditor identifier'],
  ['mandateId', 'a//b', 'no //'],
  ['mandateId', 'a/', 'no //'],
  ['mandateId', 'x'.repeat(36), 'up to 35'],
  ['date', '2029-02-29', 'a date'],
  ['date', '01/02/2029', 'a date'],
])('%s refuses %j', (field, value, complaint) => {
  expect(identifiers[field](value).complaint).toContain(complaint);
});
