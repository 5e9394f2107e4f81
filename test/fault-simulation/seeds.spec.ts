import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { BUGS } from './planted/bugs.js';

const QUICK_SEEDS = '1-25';

/** In a process of its own, since it takes over the clocks. */
function simulate(...args) {
  const command = ['--max-semi-space-size=64', 'test/fault-simulation/main.js', '--json', ...args];
  return new Promise((resolve, reject) => {
    execFile(process.execPath, command, (error, stdout, stderr) =>
      stdout ? resolve({ ...JSON.parse(stdout), stderr, exit: error?.code ?? 0 }) : reject(error),
    );
  });
}

let quick;
beforeAll(async () => {
  quick = await simulate(QUICK_SEEDS);
});

test('the quick set of seeds passes', () => {
  expect(quick.stderr).toBe('');
  expect(quick.runs).toHaveLength(25);
  expect(quick.exit).toBe(0);
});

test('it is no idle pass: money moves, callers are left in doubt, and nodes crash', () => {
  const { operations, faults, totals } = quick.tally;
  const happened = (counts) =>
    Object.values(counts).filter(Boolean).length / Object.keys(counts).length;

  // Which rare ones a few seeds reach changes with the code. A long run insists on all.
  expect(happened(operations)).toBeGreaterThan(0.8);
  expect(happened(faults)).toBeGreaterThan(0.9);
  expect(operations.charge).toBeGreaterThan(25);
  expect(faults['crash between steps']).toBeGreaterThan(0);
  expect(totals['unknown outcomes']).toBeGreaterThan(100);
});

test('a seed runs the same way in another process, whatever ran before it', async () => {
  const { runs } = await simulate('20,3');

  expect(runs).toEqual([quick.runs[19], quick.runs[2]]);
  expect(new Set(quick.runs.map(({ digest }) => digest)).size).toBe(quick.runs.length);
});

test('a planted bug fails a seed, and the failure says how to see it again', async () => {
  const { runs, stderr, exit } = await simulate(QUICK_SEEDS, '--bail', '--plant', 'rounded-down');

  expect(exit).toBe(1);
  expect(stderr).toMatch(/^Seed \d+ failed\. (prices|balances|statements): /);
  expect(stderr).toContain(`npm run faults -- ${runs.at(-1).seed} --trace --plant rounded-down`);
});

test.each(Object.entries(BUGS))('the bug %s still has a place in the code', (_, { file, find }) => {
  expect(readFileSync(`dist/${file}`, 'utf8')).toMatch(find);
});
