import { EVENT_TYPES } from '#server';
import { fileWith, succeed } from '../harness/cli.js';
import { expectCarriesOn } from './carrying-on.js';
import { dataFolderOf, readFixtures, serveFolder } from './fixture.js';
import { breaksBetween } from './openapi-breaks.js';
import { currentSurface } from './surface.js';

const fixtures = readFixtures();

const linesOf = (bytes) => String(bytes).split('\n');
const recordsOf = ({ files }) =>
  linesOf(files['events.jsonl'])
    .filter(Boolean)
    .map((line) => JSON.parse(line));

test('every type of event is in a fixture, at its latest version', () => {
  const held = fixtures.flatMap(recordsOf).map(({ type, version }) => `${type} ${version}`);
  const known = EVENT_TYPES.map(({ type, version }) => `${type} ${version}`);

  expect(known.filter((each) => !held.includes(each))).toEqual([]);
});

test('every command, flag, setting, problem and export of a release is still there', async () => {
  const current = await currentSurface();
  const lost = fixtures.flatMap(({ release, surface }) =>
    Object.entries(surface).flatMap(([kind, lines]) =>
      lines.filter((line) => !current[kind].includes(line)).map((line) => `${release}: ${line}`),
    ),
  );

  expect(lost).toEqual([]);
});

describe.each(fixtures)('release $release', (fixture) => {
  const { files } = fixture;

  test('its data folder gives the same export, and is served as it stands under the same API', async () => {
    const data = dataFolderOf(fixture);
    const exported = await succeed(['export', '--data', data, '--format', 'events']);
    expect(linesOf(exported)).toEqual(linesOf(files['events.jsonl']));

    const farthing = await serveFolder(data, fixture);
    expect(breaksBetween(fixture.openApi, await farthing.as().get('/openapi.json'))).toEqual([]);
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
