import { simulate } from '../fault-simulation/in-a-process.js';

let long;
beforeAll(async () => {
  long = await simulate('1-60');
}, 600_000);

test('sixty seeds of the fault simulation pass', () => {
  expect([long.stderr, long.runs.length, long.exit]).toEqual(['', 60, 0]);
});

test('it is no idle pass: money moves, callers are left in doubt, and nodes crash', () => {
  const { operations, faults, totals } = long.tally;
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

  expect(runs).toEqual([long.runs[19], long.runs[2]]);
  expect(new Set(long.runs.map(({ digest }) => digest)).size).toBe(long.runs.length);
});

test('a planted bug fails a seed, and the failure says how to see it again', async () => {
  const { runs, stderr, exit } = await simulate('1-25', '--bail', '--plant', 'rounded-down');

  expect(exit).toBe(1);
  expect(stderr).toMatch(/^Seed \d+ failed\. (prices|balances|statements): /);
  expect(stderr).toContain(`npm run faults -- ${runs.at(-1).seed} --trace --plant rounded-down`);
});
