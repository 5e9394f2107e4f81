import { inspect } from 'node:util';
import { SetupError } from '#stores/drivers';
import { EventStoreDbStore } from './eventstoredb-store.js';
import { settingsOf } from './settings.js';

test.each([
  { url: 'esdb://db', addresses: ['db:2113'], discover: false },
  { url: 'esdb://a:1,[::1]:2/?TLS=false', addresses: ['a:1', '[::1]:2'], discover: true },
  { url: 'esdb+discover://db?nodePreference=follower', addresses: ['db:2113'], discover: true },
])('$url names $addresses', ({ url, addresses, discover }) => {
  expect(settingsOf(url, 1)).toMatchObject({ addresses, discover });
});

test('the password is sent whole, and only under TLS', () => {
  const sent = (query) =>
    settingsOf(`esdb://admin:a:b@c%2F@db${query}`, 1).headers.get('authorization');
  expect(sent('')).toEqual([`Basic ${btoa('admin:a:b@c/')}`]);
  expect(sent('?tls=false')).toEqual([]);
});

test.each([
  'admin:hunter2@db',
  'https://admin:hunter2@db',
  'esdb://admin:hunter2',
  'esdb://admin:hunter2@',
  'esdb://hunter2@db',
  'esdb://admin:1/hunter2@db',
  'esdb://admin:1?hunter2@db',
  'esdb://admin:hunter2%@db',
  'esdb://admin:hunter2@db:99999',
  'esdb://admin:hunter2@db,',
  'esdb://db?password=hunter2',
  'esdb://db?tls=hunter2',
  'esdb://db?tlsCAFile=hunter2',
  'esdb://db?connectionName=hunter2%0A',
  'esdb://admin:hunter2@db?userCertFile=package.json',
])('%s is refused without repeating the password', (url) => {
  let error;
  try {
    new EventStoreDbStore(url);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(SetupError);
  expect(inspect(error)).not.toContain('hunter2');
});

test.each([
  { namespace: '' },
  { namespace: 'a.b' },
  { namespace: '$all' },
  { timeoutMs: 0 },
  { timeoutMs: Infinity },
])('the options %o are refused', (options) => {
  expect(() => new EventStoreDbStore('esdb://db', options)).toThrow(SetupError);
});
