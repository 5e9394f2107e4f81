import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync, constants } from 'node:zlib';
import { temporaryFolder } from '#testing';
import { fromRoot } from '../harness/cli.js';
import { Farthing, OPERATOR_KEY } from '../harness/farthing.js';

export const FIXTURES = fromRoot('test/compatibility/releases');

/**
 * A JSON line with each file's name and size, and then their bytes, under Brotli. They share one
 * archive because they repeat each other's ids and hashes, which are most of what is left to store.
 */
export function pack(files) {
  const sizes = Object.entries(files).map(([name, content]) => [name, Buffer.byteLength(content)]);
  const parts = [`${JSON.stringify(sizes)}\n`, ...Object.values(files)];
  const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  return brotliCompressSync(Buffer.concat(parts.map((part) => Buffer.from(part))), { params });
}

export function unpack(archive) {
  const bytes = brotliDecompressSync(archive);
  let end = bytes.indexOf('\n') + 1;
  const sizes = JSON.parse(bytes.subarray(0, end));
  return Object.fromEntries(
    sizes.map(([name, size]) => [name, bytes.subarray(end, (end += size))]),
  );
}

export function readFixture(release) {
  const read = (name) => readFileSync(join(FIXTURES, release, name));
  const files = unpack(read('ledger.br'));
  return {
    release,
    files,
    ...JSON.parse(files['recorded.json']),
    openApi: JSON.parse(brotliDecompressSync(read('openapi.json.br'))),
    surface: JSON.parse(read('surface.json')),
  };
}

export const readFixtures = () => readdirSync(FIXTURES).map(readFixture);

/** A new data folder with a fixture's files, or only with those that match. */
export function dataFolderOf({ files }, only = /./) {
  const folder = temporaryFolder();
  for (const [name, bytes] of Object.entries(files)) {
    if (name.startsWith('data/') && only.test(name))
      writeFileSync(join(folder, name.slice('data/'.length)), bytes, { mode: 0o600 });
  }
  return folder;
}

export const PUBLIC_URL = 'https://farthing.example';

/**
 * Serves a folder, with the clock where the fixture's stopped. It may call no private address, so the
 * ports that its origins, endpoints and peers once had on loopback are left alone.
 */
export async function serveFolder(folder, { now }, settings = {}) {
  const farthing = new Farthing({
    FARTHING_OPERATOR_KEY: OPERATOR_KEY,
    FARTHING_PUBLIC_URL: PUBLIC_URL,
    FARTHING_LOG_LEVEL: 'error',
    ...settings,
  });
  // Projections of a newer version are built first, however slow the machine.
  await Object.assign(farthing, { folder, now }).restart({}, { queryWaitMs: 120_000 });
  return farthing;
}

export const linesOf = (bytes) => String(bytes).split('\n');
export const recordsOf = ({ files }) =>
  linesOf(files['events.jsonl'])
    .filter(Boolean)
    .map((line) => JSON.parse(line));
