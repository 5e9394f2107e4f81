import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVENT_TYPES, History } from '#server';
import { send } from '../api/routes/table.js';
import { fileWith, succeed } from '../harness/cli.js';
import { onMongoDb } from '../harness/servers.js';
import { dataFolderOf, readFixtures, serveFolder } from './fixture.js';
import { useLiveState } from './live-state.js';
import { restoreMongoDb } from './mongodb-dump.js';
import { breaksBetween } from './openapi-breaks.js';
import { currentSurface } from './surface.js';

const fixtures = readFixtures();

const linesOf = (bytes) => String(bytes).split('\n');
const recordsOf = ({ files }) =>
  linesOf(files['events.jsonl'])
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** An answer may have gained fields, at any depth, and nothing else. */
async function expectAnswers(farthing, requests) {
  expect(requests.length).toBeGreaterThan(50);
  for (const { key, status, answer, ...request } of requests) {
    const reply = await send(farthing, key, request);
    const asked = `${request.method} ${request.path}`;
    expect({ [asked]: [reply.status, reply.body] }).toMatchObject({ [asked]: [status, answer] });
  }
}

async function expectCarriesOn(farthing, { queries, repeats, live }) {
  await expectAnswers(farthing, queries);

  const { length } = await farthing.events();
  await expectAnswers(farthing, repeats);
  // Release 0.1.0 kept no key of a late report, so its first repeat records that. It posts nothing.
  const [first, ...more] = (await farthing.events()).slice(length);
  expect([first?.type ?? 'Repeated', ...more]).toEqual(['Repeated']);

  await useLiveState(farthing, live);
  await farthing.server.close();
  const report = await farthing.withStores((stores) => new History(stores).audited.run());
  expect(report).toMatchObject({ passed: true, findings: [], unexplainedTypes: [] });
}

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

describe.each(fixtures.filter(({ files }) => files['mongodb/dump.json']))(
  'release $release on MongoDB',
  (fixture) => {
    test('its collections and its vault are served as they stand', async () => {
      const data = dataFolderOf(fixture, /key-ring/);
      writeFileSync(join(data, 'events.db'), fixture.files['mongodb/events.db']);
      await expect(serveFolder(data, fixture)).rejects.toThrow('FARTHING_MONGODB_URL');
      const settings = await onMongoDb();
      await restoreMongoDb(settings.FARTHING_MONGODB_URL, fixture.files['mongodb/dump.json']);
      await expectCarriesOn(await serveFolder(data, fixture, settings), fixture);
    });
  },
);
