import { mapInChunks } from '#kernel/ledger';
import { RunEndWorkflow } from './run-end-workflow.js';
import { RunEnded } from './run.js';

test('the seats of very many dead runs are freed a few thousand at a time', async () => {
  const counts = { freed: 0, waiting: 0, mostWaiting: 0 };
  const seating = {
    async free({ length }) {
      counts.waiting += length;
      counts.mostWaiting = Math.max(counts.mostWaiting, counts.waiting);
      await Promise.resolve();
      counts.waiting -= length;
      counts.freed += length;
    },
  };
  const workflow = new RunEndWorkflow({}, seating, { now: () => 0 });
  const seats = Array(300).fill({ license: 'lic', claim: 'run' });

  const ends = Array(105).fill(RunEnded({ charges: [], seats }));
  await mapInChunks(ends, workflow.concurrency, (event) => workflow.handle(event));
  expect(counts).toEqual({ freed: 31_500, waiting: 0, mostWaiting: 3000 });
});
