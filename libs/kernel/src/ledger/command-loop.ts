import { setTimeout as sleep } from 'node:timers/promises';
import { RevisionConflict } from '#stores/events';
import type { CachedStream, Recalled } from './cached-stream.js';
import { Draft } from './draft.js';
import type { LedgerEvent } from './event.js';
import { fail, problem } from './problem.js';

const MAX_ATTEMPTS = 1000;
const MAX_CONTENTION_MS = 5000;
const MAX_PAUSE_MS = 10;
const MAX_LOOKUP_ROUNDS = 200;

const contended = problem(
  'contended',
  503,
  'Other nodes kept writing to the same stream. Nothing was done: send the request again.',
);

/** Something to do with a stream, such as deciding a command. */
export interface Job {
  /** Index keys that the decision will look up. Fetching them first saves running it twice. */
  readonly keys: readonly string[];
  run(draft: Draft): unknown;
}

export interface Committed {
  /** For the first jobs of the batch, in order. The others did not fit into the append. */
  readonly results: readonly PromiseSettledResult<unknown>[];
  readonly events: readonly LedgerEvent[];
  readonly stream: CachedStream;
}

export interface LoopSources {
  readonly cached: CachedStream | undefined;
  load(): Promise<CachedStream>;
  onConflict(): void;
}

/** The one write path: load, decide, append at the expected revision, and retry on a conflict. */
export async function commit(jobs: readonly Job[], sources: LoopSources): Promise<Committed> {
  const startedAt = performance.now();
  let stream = sources.cached?.outdated ? undefined : sources.cached;

  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    if (attempt > 2 && performance.now() - startedAt > MAX_CONTENTION_MS) break;
    stream ??= await sources.load();
    const decided = await decide(stream, jobs);
    if (!decided) {
      stream = undefined;
      continue;
    }
    const { draft, results } = decided;
    const committed = { results, events: draft.events, stream };

    if (draft.events.length === 0) {
      // No append will test this answer against the store, and another node may have written.
      if (stream.confirmedAt >= startedAt || !(await stream.catchUp())) return committed;
      continue;
    }
    try {
      await stream.append(draft.events, draft.result);
      return committed;
    } catch (error) {
      if (!(error instanceof RevisionConflict)) throw error;
    }
    sources.onConflict();
    if (attempt > 0) await sleep(Math.random() * Math.min(2 ** attempt, MAX_PAUSE_MS));
    await stream.catchUp();
  }
  return fail(contended);
}

/** Runs the jobs until they ask for no key that is unknown. Nothing, if the stream must be reloaded. */
async function decide(
  stream: CachedStream,
  jobs: readonly Job[],
): Promise<{ draft: Draft; results: PromiseSettledResult<unknown>[] } | undefined> {
  const recalled: Recalled = new Map();
  let wanted = jobs.flatMap(({ keys }) => keys);

  for (let round = 0; round < MAX_LOOKUP_ROUNDS; round++) {
    if (wanted.length > 0) {
      const found = await stream.recall(wanted);
      if (!found) return undefined;
      for (const [key, event] of found) recalled.set(key, event);
    }
    const draft = new Draft(stream, recalled);
    const results: PromiseSettledResult<unknown>[] = [];
    for (const job of jobs) {
      if (!draft.full) results.push(settle(job, draft));
    }
    if (draft.unknownKeys.size === 0) return { draft, results };
    wanted = [...draft.unknownKeys];
  }
  throw new Error(`A decision on ${stream.state.end.stream} keeps asking for new keys`);
}

/** A bug in one decision fails that command alone, and leaves none of its events. */
function settle(job: Job, draft: Draft): PromiseSettledResult<unknown> {
  try {
    return { status: 'fulfilled', value: draft.atomically(() => job.run(draft)) };
  } catch (reason) {
    return { status: 'rejected', reason };
  }
}
