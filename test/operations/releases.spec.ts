import { expectCarriesOn } from '../compatibility/carrying-on.js';
import {
  dataFolderOf,
  linesOf,
  readFixtures,
  recordsOf,
  serveFolder,
} from '../compatibility/fixture.js';
import { fileWith, succeed } from '../harness/cli.js';

describe.each(readFixtures())('release $release', (fixture) => {
  const { files } = fixture;

  test('its data folder gives the same export, and is served as it stands', async () => {
    const data = dataFolderOf(fixture);
    const exported = await succeed(['export', '--data', data, '--format', 'events']);
    expect(linesOf(exported)).toEqual(linesOf(files['events.jsonl']));

    const farthing = await serveFolder(data, fixture);
    await expectCarriesOn(farthing, fixture);
  });

  test('its data folder is served after a rebuild of everything', async () => {
    const data = dataFolderOf(fixture);
    await succeed(['rebuild', '--data', data, '--discard']);

    await expectCarriesOn(await serveFolder(data, fixture), fixture);
  });

  test('its exports are imported, and served with its key ring', async () => {
    const data = dataFolderOf(fixture, /key-ring/);
    for (const name of ['events.jsonl', 'vault.jsonl'])
      await succeed(['import', '--data', data, fileWith(files[name])]);
    const farthing = await serveFolder(data, fixture);
    // The hash covers all of an exported line.
    const hashesOf = (events) => events.flatMap(({ hash }) => hash ?? []);
    expect(hashesOf(await farthing.events())).toEqual(hashesOf(recordsOf(fixture)));

    // A cursor holds a store's own position, which an import does not keep.
    const queries = fixture.queries
      .filter(({ path }) => !path.includes('cursor='))
      .map(({ answer, ...query }) => ({
        ...query,
        answer: answer.next ? { ...answer, next: expect.any(String) } : answer,
      }));
    await expectCarriesOn(farthing, { ...fixture, queries });
  });
});
