import { join } from 'node:path';
import { KeyRing } from '#stores/keys';
import { temporaryFolder } from '#testing';
import { SqliteVaultStore, Vault } from './index.js';

const [oldKey, newKey] = [KeyRing.generate(), KeyRing.generate()];
let store;
const vaultWith = (...keys) => new Vault(store, KeyRing.parse(keys.join(',')));

beforeEach(() => {
  store = new SqliteVaultStore(join(temporaryFolder(), 'vault.db'));
});
afterEach(() => store.close());

test('the store sees only ciphertext', async () => {
  await vaultWith(oldKey).put('a', { name: 'a private name' });

  const [{ sealed }] = await store.get(['a']);
  expect(Buffer.from(sealed, 'base64').includes('private')).toBe(false);
  expect(await vaultWith(oldKey).getEach(['b', 'a'])).toEqual([
    undefined,
    { name: 'a private name' },
  ]);
});

test('an entry copied to another id does not open', async () => {
  await vaultWith(oldKey).put('a', 'value');
  const [entry] = await store.get(['a']);
  await store.put([{ ...entry, id: 'b' }]);
  await expect(vaultWith(oldKey).get('b')).rejects.toThrow('damaged');
});

test('after resealing, the old key can leave the ring', async () => {
  await vaultWith(oldKey).put('a', 'value');
  expect(await vaultWith(newKey).get('a')).toBeUndefined();

  expect(await vaultWith(newKey, oldKey).resealSome()).toBe(1);
  expect(await vaultWith(newKey, oldKey).resealSome()).toBe(0);
  expect(await vaultWith(newKey).get('a')).toBe('value');
});
