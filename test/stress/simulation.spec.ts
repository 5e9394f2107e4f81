import { simulate } from '../fault-simulation/in-a-process.js';

let long;
beforeAll(async () => {
  long = await simulate('11-70');
}, 600_000);

test('sixty more seeds of the fault simulation pass', () => {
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
