import { readFileSync } from 'node:fs';
import { simulate } from './in-a-process.js';
import { BUGS } from './planted/bugs.js';

const QUICK_SEEDS = '1-10';

let quick;
beforeAll(async () => {
  quick = await simulate(QUICK_SEEDS);
});

test('the quick set of seeds passes', () => {
  expect(quick.stderr).toBe('');
  expect(quick.runs).toHaveLength(10);
  expect(quick.exit).toBe(0);
});

test('a seed runs the same way in another process, whatever ran before it', async () => {
  const { runs } = await simulate('8,3');

  expect(runs).toEqual([quick.runs[7], quick.runs[2]]);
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
