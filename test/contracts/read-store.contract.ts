import { placeOf, scanPages } from '#stores/read-models';

const notes = {
  name: 'notes',
  indexes: { byOwner: ['owner', 'rank'], byRank: ['rank'] },
  amounts: ['amount'],
};
const copy = { ...notes, name: 'notes_copy' };

const note = (_id, fields = {}) => ({
  _id,
  _generation: 1,
  _position: 1,
  owner: 'ann',
  rank: 0,
  ...fields,
});
const ids = (documents) => documents.map(({ _id }) => _id);

/**
 * What every read store must do. `prepare` makes an empty store, and gives a function that opens
 * a new connection to it.
 */
export function readStoreContract(prepare) {
  let open, store;
  const opened = [];
  const get = async (id) => (await store.get(notes, [id]))[0];

  beforeEach(async () => {
    const connect = await prepare();
    open = () => opened[opened.push(connect()) - 1];
    store = open();
    await store.create(notes);
  });
  afterEach(() => Promise.all(opened.splice(0).map((each) => each.close())));

  test('a collection that does not exist reads as empty', async () => {
    expect(await store.get(copy, ['a'])).toEqual([]);
    expect((await store.scan(copy, { limit: 10 })).documents).toEqual([]);
    await store.remove(copy, ['a'], 1);
    await store.drop(copy.name);
  });

  test('documents come back as written, without their undefined fields', async () => {
    const document = note('a.$b', {
      _generation: 1_800_000_000_000,
      _position: 2 ** 45 + 1,
      text: `$where "é" ' \\ 😀`,
      nested: { list: [1, true, null] },
    });
    await store.put(notes, [{ ...document, absent: undefined }]);
    await store.put(notes, []);
    await store.create(notes);

    const read = await open().get(notes, ['a.$b', 'missing']);
    expect(read).toEqual([document]);
    expect(Object.keys(read[0])).not.toContain('absent');
  });

  test.each(['9007199254.740993', '-0.000001', '0.000000', '999999999999999999.999999'])(
    'the amount %s keeps every digit',
    async (amount) => {
      await store.put(notes, [note('a', { amount })]);
      expect((await get('a')).amount).toBe(amount);
    },
  );

  test.each([
    { generation: 2, position: 6, stored: true },
    { generation: 2, position: 5, stored: false },
    { generation: 2, position: 4, stored: false },
    { generation: 3, position: 1, stored: true },
    { generation: 1, position: 9, stored: false },
  ])(
    'over generation 2 at 5, generation $generation at $position is stored: $stored',
    async ({ generation, position, stored }) => {
      const old = note('a', { _generation: 2, _position: 5, only: 'in the old copy' });
      const next = note('a', { _generation: generation, _position: position });
      await store.put(notes, [old]);
      await store.put(notes, [next, note('b')]);

      expect(await get('a')).toEqual(stored ? next : old);
      expect(await get('b')).toBeDefined();
    },
  );

  test('racing puts of a new document leave the latest', async () => {
    const connections = [store, open()];
    const puts = [3, 9, 1, 7, 5, 8].map((_position, n) =>
      connections[n % 2].put(notes, [note('a', { _position })]),
    );
    await Promise.all(puts);
    expect((await get('a'))._position).toBe(9);
  });

  test('of several copies in one put, the latest stays', async () => {
    await store.put(
      notes,
      [2, 9, 1, 7].map((_position) => note('a', { _position })),
    );
    expect((await get('a'))._position).toBe(9);
  });

  test('a bigint is refused', async () => {
    await expect(store.put(notes, [note('a', { count: 2n ** 64n })])).rejects.toThrow('BigInt');
  });

  test('compare-and-put lets one of many writers through', async () => {
    const race = async (_position, expected) => {
      const writers = [store, open(), open()];
      const wins = await Promise.all(
        writers.map((each, rank) =>
          each.compareAndPut(notes, note('a', { _position, rank }), expected),
        ),
      );
      expect(wins.filter(Boolean)).toHaveLength(1);
      expect(await get('a')).toMatchObject({ _position, rank: wins.indexOf(true) });
    };
    await race(1, undefined);
    await race(2, await get('a'));
    expect(await store.compareAndPut(notes, note('b'), note('b'))).toBe(false);
    expect(await get('b')).toBeUndefined();
  });

  test('a scan follows an index within bounds', async () => {
    await store.put(notes, [
      ...[10, 9, 100, 2].map((rank) => note(`n${rank}`, { rank })),
      note('other', { owner: '$ne', rank: 5 }),
    ]);
    const scan = async (options) =>
      ids(
        (await store.scan(notes, { index: 'byOwner', equal: ['ann'], limit: 10, ...options }))
          .documents,
      );

    expect(await scan({})).toEqual(['n2', 'n9', 'n10', 'n100']);
    expect(await scan({ above: 2, upTo: 10 })).toEqual(['n9', 'n10']);
    expect(await scan({ above: 9, after: [2, 'n2'] })).toEqual(['n10', 'n100']);
    expect(await scan({ above: 2, after: [10, 'n10'] })).toEqual(['n100']);
    expect(await scan({ limit: 1 })).toEqual(['n2']);
    expect(await scan({ limit: 0 })).toEqual([]);
    expect(await scan({ upTo: 9, after: [10, 'a'] })).toEqual([]);
    expect(await scan({ equal: ['$ne'] })).toEqual(['other']);
    expect(await scan({ index: 'byRank', equal: [], upTo: 5 })).toEqual(['n2', 'other']);
    await expect(scan({ index: 'missing' })).rejects.toThrow('no index');
  });

  test.each([{}, { index: 'byOwner', equal: ['ann'] }])(
    'pages of %j give each of 1,000 tied rows once, while more arrive',
    async (scan) => {
      const names = Array.from({ length: 1000 }, (_, n) => `row${n}`);
      await store.put(
        notes,
        names.map((name) => note(name)),
      );

      const seen = [];
      for (let after, page; page?.length !== 0;) {
        page = (await store.scan(notes, { ...scan, after, limit: 170 })).documents;
        seen.push(...ids(page));
        after = page.length > 0 ? placeOf(notes, scan, page.at(-1)) : after;
        await store.put(notes, [note(`late${seen.length}`)]);
      }
      expect(seen).toEqual(names.sort());
    },
  );

  test('removing takes only the documents of one generation', async () => {
    await store.put(notes, [note('a'), note('b', { _generation: 2 }), note('c')]);
    await store.remove(notes, ['a', 'b'], 1);
    expect(ids((await store.scan(notes, { limit: 10 })).documents)).toEqual(['b', 'c']);
  });

  test('a built copy replaces a collection, once', async () => {
    await store.put(notes, [note('old')]);
    await store.create(copy);
    await store.put(copy, [note('new')]);

    await store.replace(notes, copy);
    await store.replace(notes, copy);

    const scan = { index: 'byOwner', equal: ['ann'], limit: 10 };
    expect(ids((await open().scan(notes, scan)).documents)).toEqual(['new']);
    expect(await store.names()).toEqual(['notes']);
  });

  test('a collection that a put made can be scanned by its indexes', async () => {
    await store.put(copy, [note('a', { rank: 2 }), note('b', { rank: 1 })]);
    expect(ids((await store.scan(copy, { index: 'byRank', limit: 10 })).documents)).toEqual([
      'b',
      'a',
    ]);
  });

  test('an empty copy with no indexes replaces a collection too', async () => {
    const bare = { name: copy.name };
    await store.put(notes, [note('old')]);
    await store.create(bare);
    await store.create(bare);
    await store.replace({ name: notes.name }, bare);
    expect((await store.scan(notes, { limit: 10 })).documents).toEqual([]);
  });

  test('a copy that only a stray put made replaces nothing', async () => {
    await store.put(notes, [note('kept')]);
    await store.put(copy, [note('stray')]);
    await store.replace(notes, copy);
    expect(ids((await store.scan(notes, { limit: 10 })).documents)).toEqual(['kept']);
  });

  test('a read that met a dropped collection does not colour the next', async () => {
    await store.put(notes, [note('a')]);
    await get('a');
    await open().drop(notes.name);
    expect(await get('a')).toBeUndefined();

    await open().put(notes, [note('a'), note('b')]);
    expect(await get('b')).toEqual(note('b'));
  });

  test('a dropped collection is gone, and can be written again', async () => {
    await store.put(notes, [note('a')]);
    await open().drop(notes.name);
    expect(await store.names()).toEqual([]);

    await store.put(notes, [note('b')]);
    expect(ids((await store.scan(notes, { limit: 10 })).documents)).toEqual(['b']);
  });

  test('a scan of large documents ends at a size, and says that it may go on', async () => {
    const text = 'x'.repeat(300_000);
    await store.put(
      notes,
      Array.from('abcdefghij', (id) => note(id, { owner: 'ann', rank: 1, text })),
    );
    const pages = [];
    for await (const page of scanPages(store, notes, { index: 'byOwner', equal: ['ann'] }))
      pages.push(ids(page).join(''));
    expect(pages).toEqual(['abcd', 'efgh', 'ij']);
  });

  test('a store that is fit to serve passes its check', async () => {
    await expect(store.check()).resolves.toBeUndefined();
  });

  test('an amount of any size comes back exactly', async () => {
    const totals = { name: 'totals', amounts: ['sum', 'small'] };
    const total = {
      _id: 'a',
      _generation: 0,
      _position: 0,
      sum: `-${'9'.repeat(40)}.000001`,
      small: '1.000000',
    };
    await store.put(totals, [total]);
    expect(await store.get(totals, ['a'])).toEqual([total]);
  });
}
