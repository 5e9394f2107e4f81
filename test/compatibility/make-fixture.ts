// `npm run fixture` runs this under jest, whose helpers it needs. See docs/compatibility.md.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync } from 'node:zlib';
import { KeyRing } from '#stores/keys';
import { requestOf, ROUTE_TABLE, send } from '../api/routes/table.js';
import { startTown } from '../api/routes/town.js';
import { fileWith, fromRoot, succeed } from '../harness/cli.js';
import { newLedgerEnvironment } from '../harness/farthing.js';
import { dataFolderOf, FIXTURES, pack, PUBLIC_URL, serveFolder } from './fixture.js';
import { leaveLiveState } from './live-state.js';
import { dumpMongoDb } from './mongodb-dump.js';
import { causeRareEvents } from './rare-events.js';
import { currentSurface } from './surface.js';

/** Their answers tell of the node or of other servers, or are made anew each time. */
const NOT_RECORDED = [
  /^GET \/(health|metrics|openapi|docs|login|$)/,
  /^\w+ \/(c|peer)\//,
  /^\w+ \/v1\/(projections|audits|house\/sync|houses\/.*reconciliation)/,
  /^POST \/v1\/(card-challenges|quotes|token-quotes|redelivery-rights)$/,
];

/** Longer than any background task rests. */
const QUIET_MS = 6000;

test('makes the fixture of this release', async () => {
  const { version } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  const target = join(FIXTURES, version);
  if (existsSync(target))
    throw new Error(`${version} has its fixture, which is never rewritten. Raise the version.`);

  if (!process.env.FARTHING_MONGODB_URL)
    throw new Error('A fixture holds the collections of a real MongoDB. Set FARTHING_MONGODB_URL.');
  const town = await startTown({
    // Embedded, and with the ring in the data folder.
    FARTHING_EVENTSTORE_URL: '',
    FARTHING_MONGODB_URL: '',
    FARTHING_KEY_RING: '',
    FARTHING_PUBLIC_URL: PUBLIC_URL,
  });
  const { farthing } = town;
  const played = await playEveryRoute(town);
  await causeRareEvents(town);
  await rotateKeyRing(farthing);
  const live = await leaveLiveState(town);
  const openApi = await town.anyone.get('/openapi.json');
  await sleep(QUIET_MS);
  await farthing.server.close();

  const exported = (format) => succeed(['export', '--data', farthing.folder, '--format', format]);
  const files = {
    ...filesIn(farthing.folder),
    'events.jsonl': await exported('events'),
    'vault.jsonl': await exported('vault'),
  };
  const copy = await serveFolder(dataFolderOf({ files }), farthing);
  const queries = played.filter(({ method }) => method === 'GET');
  Object.assign(files, await moveToMongoDb(files, farthing, queries));
  files['recorded.json'] = JSON.stringify({
    now: farthing.now,
    queries: await answersOf(copy, queries),
    repeats: played.filter(({ method }) => method === 'POST'),
    live,
  });
  for (const path of [fromRoot(''), farthing.folder, `${tmpdir()}/`])
    expect(Object.keys(files).filter((name) => files[name].includes(path))).toEqual([]);

  const surface = await currentSurface();
  mkdirSync(target, { recursive: true });
  writeFileSync(join(target, 'ledger.br'), pack(files));
  writeFileSync(join(target, 'openapi.json.br'), brotliCompressSync(JSON.stringify(openApi)));
  writeFileSync(join(target, 'surface.json'), `${JSON.stringify(surface, null, 2)}\n`);
}, 600_000);

/** Each row once, as its rightful caller, and each `POST` with an idempotency key. */
async function playEveryRoute(town) {
  const played = [];
  for (const row of ROUTE_TABLE) {
    const { key } = town[row.by];
    const { method, path, body, node, ...prepared } = await requestOf(row, town);
    const headers = { ...prepared.headers, 'idempotency-key': row.route };
    const request = { key, method, path, body, headers };
    const reply = await send(town.farthing, key, { ...request, node });
    expect([row.route, reply.status < 300 || reply.body]).toEqual([row.route, true]);
    if (!NOT_RECORDED.some((pattern) => pattern.test(row.route)))
      played.push({ ...request, status: reply.status, answer: reply.body });
  }
  return played;
}

async function rotateKeyRing(farthing) {
  const file = join(farthing.folder, 'key-ring');
  writeFileSync(file, `${KeyRing.generate()},${readFileSync(file, 'utf8')}`);
  await farthing.restart();
}

/** The same log, with its read models, snapshots and vault in MongoDB. */
async function moveToMongoDb(files, farthing, queries) {
  const { FARTHING_MONGODB_URL } = newLedgerEnvironment();
  const data = dataFolderOf({ files }, /events\.db|key-ring/);
  await succeed(['import', '--move', '--data', data, fileWith(files['vault.jsonl'])], {
    FARTHING_MONGODB_URL,
  });
  const moved = await serveFolder(data, farthing, { FARTHING_MONGODB_URL });
  await answersOf(moved, queries);
  await sleep(QUIET_MS);
  await moved.server.close();
  const exported = await succeed(['export', '--data', data, '--format', 'events']);
  expect(exported).toBe(files['events.jsonl']);
  return {
    'mongodb/events.db': readFileSync(join(data, 'events.db')),
    'mongodb/dump.json': await dumpMongoDb(FARTHING_MONGODB_URL),
  };
}

/** SQLite makes its shared-memory files anew. */
const filesIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => !name.endsWith('-shm'))
      .map((name) => [`data/${name}`, readFileSync(join(folder, name))]),
  );

/** What the queries give in the end. Where there is a second page, its cursor must still lead there. */
async function answersOf(farthing, queries) {
  const answers = [];
  async function ask(query) {
    const { status, body } = await send(farthing, query.key, query);
    expect([query.path, status]).toEqual([query.path, 200]);
    answers.push({ key: query.key, method: 'GET', path: query.path, status, answer: body });
    return body;
  }
  for (const query of queries) {
    const { items } = await ask(query);
    if (!(items?.length > 2) || query.path.includes('limit=')) continue;
    const path = `${query.path}${query.path.includes('?') ? '&' : '?'}limit=1`;
    const { next } = (await send(farthing, query.key, { ...query, path })).body;
    if (next) await ask({ ...query, path: `${path}&cursor=${next}` });
  }
  return answers;
}
