import { AddressRule, isPublicAddress } from './address-rule.js';

// These only ask the rule. Nothing here opens a connection or looks a name up.
const allows = (allowed, url, address) => new AddressRule(allowed).allows(new URL(url), address);

test.each([
  '0.0.0.0',
  '10.0.0.1',
  '100.64.0.1',
  '127.0.0.1',
  '127.255.0.3',
  '169.254.169.254',
  '172.16.0.1',
  '172.31.255.255',
  '192.0.0.1',
  '192.168.1.1',
  '198.18.0.1',
  '224.0.0.1',
  '240.0.0.1',
  '255.255.255.255',
  '::',
  '::1',
  'fc00::1',
  'fd00:ec2::254',
  'fe80::1',
  'fe80::1%eth0',
  'fec0::1',
  'ff02::1',
  '::ffff:127.0.0.1',
  '::ffff:a9fe:a9fe',
  '::7f00:1',
  '64:ff9b::a00:1',
  '64:ff9b:1::1',
  '2002:a00:1::',
  '2001::1',
  'localhost',
  '',
])('%j is not public', (address) => {
  expect(isPublicAddress(address)).toBe(false);
});

test.each(['8.8.8.8', '172.32.0.1', '100.128.0.1', '::ffff:8.8.8.8', '2606:4700::1111'])(
  '%s is public',
  (address) => {
    expect(isPublicAddress(address)).toBe(true);
  },
);

test.each([
  'http://2130706433/',
  'http://0x7f.1/',
  'http://017700000001/',
  'http://127.1/',
  'http://[::ffff:7f00:1]/',
  'http://１２７.0.0.1./',
])('%s is seen to be loopback with no look-up', (url) => {
  expect(new AddressRule().mayAllow(new URL(url))).toBe(false);
});

test.each([
  { allowed: '', url: 'http://news.example/', address: '10.0.0.5', result: false },
  { allowed: 'CMS.internal', url: 'http://cms.internal.:8080/', address: '10.0.0.5', result: true },
  {
    allowed: 'cms.internal',
    url: 'http://cms.internal.example/',
    address: '10.0.0.5',
    result: false,
  },
  { allowed: 'cms.internal:443', url: 'https://cms.internal/', address: '10.0.0.5', result: true },
  { allowed: 'cms.internal:443', url: 'http://cms.internal/', address: '10.0.0.5', result: false },
  { allowed: 'a, 10.1.0.0/16', url: 'http://any.example/', address: '10.1.2.3', result: true },
  { allowed: '10.1.0.0/16', url: 'http://any.example/', address: '10.2.0.1', result: false },
  { allowed: '127.0.0.1', url: 'http://localhost/', address: '::ffff:127.0.0.1', result: true },
  { allowed: '127.0.0.1', url: 'http://localhost/', address: '::1', result: false },
  { allowed: '[::1]:81', url: 'http://[::1]:81/', address: '::1', result: true },
])('with $allowed allowed, $url at $address: $result', ({ allowed, url, address, result }) => {
  expect(allows(allowed, url, address)).toBe(result);
});

test.each(['http://cms.internal', '*', '10.0.0.0/33', '[cms]'])('%s is no exception', (entry) => {
  expect(() => new AddressRule(entry)).toThrow('must be hosts');
});
