const entry = (id, fields = {}) => ({ id, keyId: 'k1', sealed: 'c2VhbGVk', ...fields });

/**
 * What every vault store must do. `prepare` makes an empty store, and gives a function that opens
 * a new connection to it.
 */
export function vaultStoreContract(prepare) {
  let connect, store;
  const everything = () => store.list('', 100);

  beforeEach(async () => {
    connect = await prepare();
    store = connect();
  });
  afterEach(() => store.close());

  test('entries outlast the connection, and a put replaces the whole entry', async () => {
    await store.put([entry('a', { expiresAt: 5 }), entry('b', { expiresAt: 1_800_000_000_000 })]);
    await store.put([entry('a', { sealed: 'bmV3' })]);
    await store.put([]);
    await store.close();

    store = connect();
    expect(await store.get(['a', 'missing'])).toEqual([entry('a', { sealed: 'bmV3' })]);
    expect(await store.get(['b'])).toEqual([entry('b', { expiresAt: 1_800_000_000_000 })]);
  });

  test('of two entries with one id in a put, the last stays', async () => {
    await store.put([entry('$a.b', { expiresAt: 5 }), entry('$a.b', { expiresAt: undefined })]);
    await store.eraseExpired(10);
    expect((await everything()).map(Object.entries)).toEqual([Object.entries(entry('$a.b'))]);
  });

  test('erasing removes the entries named, and may be repeated', async () => {
    await store.put([entry('a'), entry('b')]);
    await store.erase(['a', 'missing']);
    await store.erase(['a']);
    await store.erase([]);
    expect(await everything()).toEqual([entry('b')]);
  });

  test('entries are erased at their expiry and no sooner', async () => {
    await store.put([entry('due', { expiresAt: 10 }), entry('later', { expiresAt: 11 })]);
    await store.put([entry('stays')]);
    await store.eraseExpired(10);
    expect((await everything()).map(({ id }) => id)).toEqual(['later', 'stays']);
  });

  test('an expiry only ever moves later', async () => {
    await store.put([entry('a', { expiresAt: 10 }), entry('b', { expiresAt: 30 }), entry('c')]);
    for (const id of ['a', 'b', 'c', 'missing']) await store.extend(id, 20);
    expect((await everything()).map(({ expiresAt }) => expiresAt)).toEqual([20, 30, undefined]);
  });

  test('resealing keeps the expiry, and undoes neither a change nor an erasure', async () => {
    await store.put([entry('a', { expiresAt: 10 }), entry('changed', { sealed: 'b3RoZXI=' })]);
    for (const id of ['a', 'changed', 'erased']) {
      await store.reseal({ id, keyId: 'k2', sealed: 'bmV3' }, 'c2VhbGVk');
    }
    expect(await everything()).toEqual([
      { id: 'a', keyId: 'k2', sealed: 'bmV3', expiresAt: 10 },
      entry('changed', { sealed: 'b3RoZXI=' }),
    ]);
  });

  test('entries are listed in pages, and found by their key', async () => {
    await store.put([entry('c'), entry('a'), entry('b', { keyId: 'k2' }), entry('d')]);
    expect((await store.list('a', 2)).map(({ id }) => id)).toEqual(['b', 'c']);
    expect(await store.sealedBy('k2', 10)).toEqual([entry('b', { keyId: 'k2' })]);
    expect(await store.sealedBy('k1', 2)).toHaveLength(2);
    expect(await store.list('', 0)).toEqual([]);
  });
}
