// Compiles into dist/, unless it already holds a build of exactly these sources.
// --unchecked skips the type check, which may fail until the client is generated anew.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const STAMP = 'dist/.sources';
const unchecked = process.argv.includes('--unchecked');

const SETTINGS = [
  'package.json',
  'tsconfig.json',
  'tsconfig.build.json',
  'apps/console/tsconfig.json',
  'scripts/build.js',
];

const sources = ['apps', 'libs']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => /\.(tsx?|css)$/.test(file) && !file.endsWith('.spec.ts'))
  .sort();

const hash = createHash('sha256');
for (const file of [...sources, ...SETTINGS]) {
  hash.update(file).update(readFileSync(file));
}
const digest = hash.digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== digest) {
  console.error('Building...');
  rmSync('dist', { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const flags = ['-p', 'tsconfig.build.json', ...(unchecked ? ['--noCheck'] : [])];
  const { status } = spawnSync(process.execPath, [tsc, ...flags], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(1);
  await bundleConsole();
  chmodSync('dist/apps/cli/src/main.js', 0o755);
  if (!unchecked) writeFileSync(STAMP, digest);
}

/** One script and one style sheet, which the server puts into its page. */
async function bundleConsole() {
  const { build } = await import('esbuild');
  await build({
    entryPoints: [
      { in: 'apps/console/src/main.tsx', out: 'console' },
      { in: 'apps/console/src/styles/index.css', out: 'console' },
    ],
    outdir: 'dist/apps/console',
    tsconfig: 'apps/console/tsconfig.json',
    bundle: true,
    format: 'esm',
    minify: true,
    logLevel: 'warning',
  });
}
