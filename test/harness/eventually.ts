import { setTimeout as sleep } from 'node:timers/promises';

/** Repeats a check until it stops throwing. The limit only ends a test that has failed. */
export async function eventually<Result>(
  check: () => Result | Promise<Result>,
  limitMs = 30_000,
): Promise<Result> {
  const deadline = performance.now() + limitMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(25);
    }
  }
}
