import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { eventually, temporaryFolder } from '#testing';
import { cleanUp, clientOf } from './farthing.js';

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const SAMPLE = [
  fromRoot('examples/sample.log'),
  '--tariff',
  fromRoot('examples/tariff.yaml'),
];

export const traffic = (name) => fromRoot(`../shared/traffic/${name}`);
export const REAL_TRAFFIC = [traffic('site-2015.log'), '--tariff', traffic('tariff.json')];

/** A test that needs the real access log, which is not part of the repository. */
export const testWithTraffic = (name, body) =>
  existsSync(REAL_TRAFFIC[0])
    ? test(name, body, 300_000)
    : test.skip(`${name} (skipped: ../shared/traffic is absent)`, body);

/** Starts the built command with these settings and no others. It is killed when the test ends. */
export function launch(parameters, settings = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('FARTHING_'));
  const child = spawn(process.execPath, [fromRoot('dist/apps/cli/src/main.js'), ...parameters], {
    env: { ...Object.fromEntries(inherited), ...settings },
    cwd: temporaryFolder(),
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const exited = once(child, 'close').then(([status]) => ({ status, ...output }));
  const stop = (signal) => (child.kill(signal), exited);
  cleanUp(() => stop('SIGKILL'));
  return { child, output, exited, stop };
}

export function run(parameters, settings, input) {
  const { child, exited } = launch(parameters, settings);
  child.stdin.end(input);
  return exited;
}

/** The standard output of a command that must succeed. */
export async function succeed(parameters, settings, input) {
  const { status, stdout, stderr } = await run(parameters, settings, input);
  if (status !== 0) throw new Error(`farthing ${parameters.join(' ')}: ${stderr}`);
  return stdout;
}

/** A server in a process of its own, on a free port. */
export async function serve(data, settings = {}, command = ['serve']) {
  const node = launch([...command, '--data', data, '--port', '0'], settings);
  const url = await Promise.race([
    eventually(
      () =>
        /"url":"([^"]+)"/.exec(node.output.stdout)?.[1] ??
        Promise.reject(new Error('not listening')),
    ),
    node.exited.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);
  const as = (key) => clientOf(() => url, key);
  return { ...node, url, as, operator: as(settings.FARTHING_OPERATOR_KEY) };
}

export function fileWith(content, name = 'file') {
  const path = join(temporaryFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** The statements of every settlement, as the operator gets them. */
export async function statementsOf({ operator }) {
  const { items } = await operator.get('/v1/settlements');
  return Promise.all(
    items.map(async ({ id }) => (await operator.get(`/v1/settlements/${id}`)).statements),
  );
}
