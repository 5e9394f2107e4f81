import { readFileSync } from 'node:fs';
import { simulate } from './in-a-process.js';
import { BUGS } from './planted/bugs.js';

const QUICK_SEEDS = '1-4';

let quick;
beforeAll(async () => {
  quick = await simulate(QUICK_SEEDS);
});

test('the quick set of seeds passes', () => {
  expect(quick.stderr).toBe('');
  expect(quick.runs).toHaveLength(4);
  expect(quick.exit).toBe(0);
});

test.each(Object.entries(BUGS))('the bug %s still has a place in the code', (_, { file, find }) => {
  expect(readFileSync(`dist/${file}`, 'utf8')).toMatch(find);
});
