// Plants each bug in a process of its own, and reports the first seed that catches it.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { BUGS } from './bugs.js';

const SEEDS = '1-1000';
const SIMULATION = fileURLToPath(new URL('../main.js', import.meta.url));

function run(...args) {
  const command = [...process.execArgv, SIMULATION, '--json', '--bail', ...args];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout).runs.at(-1);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BUGS);
for (const name of names) {
  const { seed, failure } = run(SEEDS, '--plant', name);
  // A seed that fails anyway says nothing about the bug.
  const caught = failure !== undefined && run(String(seed)).failure === undefined;
  const verdict = failure ? `seed ${seed} fails without it too` : `missed by seeds ${SEEDS}`;
  console.log(`${name}: ${BUGS[name].does}`);
  console.log(
    caught ? `  caught by seed ${seed}. ${failure.slice(0, 160)}` : `  NOT CAUGHT: ${verdict}`,
  );
  if (!caught) process.exitCode = 1;
}
