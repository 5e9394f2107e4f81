import { execFile, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { EVENT_TYPES, PROJECTIONS } from '#server';
import { temporaryFolder } from '#testing';
import { startLicensing } from '../api/licensing.js';
import { fromRoot, serve } from '../harness/cli.js';
import { Farthing } from '../harness/farthing.js';

const read = (path) => readFileSync(fromRoot(path), 'utf8');
const source = ['apps', 'libs']
  .flatMap((folder) =>
    readdirSync(fromRoot(folder), { recursive: true }).map((file) => join(folder, file)),
  )
  .filter((file) => /src.*(?<!\.spec|\.contract)\.ts$/.test(file) && !file.includes('testing'))
  .map(read)
  .join('\n');
const inSource = (pattern) => [
  ...new Set(Array.from(source.matchAll(pattern), ([, name]) => name)),
];
const missingFrom = (page, names) =>
  names.filter((name) => !read(`docs/${page}.md`).includes(`${name}\``));

const hasShell = spawnSync('sh', ['-c', 'curl --version']).status === 0;

(hasShell ? test : test.skip)(
  `the README leads to a first charge${hasShell ? '' : ' (skipped: no sh or curl)'}`,
  async () => {
    const cwd = temporaryFolder();
    const { url } = await serve(join(cwd, 'farthing-data'));
    const script = /```sh\n([^]*?)```/
      .exec(read('README.md'))[1]
      .replace('http://127.0.0.1:8402', url);
    const { stdout } = await promisify(execFile)('sh', ['-e', '-c', script], { cwd });

    const [, , charge, , settlement] = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(charge).toMatchObject({ wholesale: '0.100000', retail: '0.125000' });
    expect(settlement.statements).toMatchObject([{ member: 'paper', net: '0.097000' }]);
  },
);

test.each([
  ['problems', () => inSource(/(?:problem|refusal)\(\s*'(\w+)'/g)],
  ['operations', () => inSource(/'(FARTHING_\w+)'/g)],
  ['events', () => EVENT_TYPES.map(({ type }) => type)],
  ['read-models', () => PROJECTIONS.map(({ name }) => name)],
])('docs/%s.md lists all that the code has', (page, names) => {
  expect(names().length).toBeGreaterThan(5);
  expect(missingFrom(page, names())).toEqual([]);
});

test('the manual lists every route and metric', async () => {
  const anyone = (await Farthing.start()).as();
  const metrics = Array.from(
    (await anyone.get('/metrics')).matchAll(/TYPE (farthing_\w+)/g),
    ([, name]) => name,
  );

  expect(missingFrom('api', Object.keys((await anyone.get('/openapi.json')).paths))).toEqual([]);
  expect(missingFrom('operations', metrics)).toEqual([]);
});

test('every link in the manual leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(fromRoot('docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\(([^)#]*)#?([^)]*)\)/g))
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(fromRoot(target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test('the recipes for licensing run as they are printed', async () => {
  const { gazette, north, ann, clientOf, balances } = await startLicensing();
  const recipes = Array.from(
    read('docs/licensing.md').matchAll(/```js\n([^]*?)```/g),
    ([, code]) => code,
  );
  const AsyncFunction = (async () => {}).constructor;
  await new AsyncFunction('owner', 'home', 'account', 'currency', recipes.join(''))(
    clientOf(gazette),
    clientOf(north),
    ann,
    'USD',
  );

  expect(await balances()).toEqual({ B: 5, C: -7, K: 7, speller: 500, editor: -500, heron: 0.25 });
});
