import { EVENT_TYPES } from '#server';
import { Farthing } from '../harness/farthing.js';
import { readFixtures, recordsOf } from './fixture.js';
import { breaksBetween } from './openapi-breaks.js';
import { currentSurface } from './surface.js';

const fixtures = readFixtures();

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

test('the API breaks nothing that a release offered', async () => {
  const current = await (await Farthing.start()).as().get('/openapi.json');

  expect(fixtures.flatMap(({ openApi }) => breaksBetween(openApi, current))).toEqual([]);
});
