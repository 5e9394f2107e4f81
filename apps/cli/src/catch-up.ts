import { setTimeout as sleep } from 'node:timers/promises';
import { percentOf, type Projector, Worker } from '#kernel/projections';
import { type History, RELEASE_RANK } from '#server';
import { messageOf, SetupError } from '#stores/drivers';
import type { Progress } from './progress.js';

const POLL_MS = 50;

/**
 * Waits until the projections have the whole log and no rebuild of theirs is under way. A node that
 * holds the lease does the work. Where there is none, this process does.
 */
export async function catchUp(
  history: History,
  awaited: readonly Projector[],
  progress: Progress,
): Promise<void> {
  const { stores, feed, log, projectors } = history;
  const worker = new Worker(
    stores.readStore,
    feed,
    (task, error) => progress.note(`${task}: ${messageOf(error)}`),
    RELEASE_RANK,
  );
  const head = await feed.poll();
  worker.start(projectors);
  try {
    const failures: string[] = [];
    for (let waiting = [...awaited]; waiting.length > 0;) {
      await sleep(POLL_MS);
      const positions = new Map<Projector, number>();
      for (const projector of waiting) {
        const { live, next } = await projector.current();
        const { position, failure, version, unsound } = next ?? live;
        if (version > projector.projection.version) {
          failures.push(
            `${projector.name} is being built by a later release. Stop its nodes first.`,
          );
        } else if (failure) {
          const { stream, revision, type, message } = failure;
          failures.push(
            `${projector.name} stopped at event ${revision} of ${stream} (${type}): ${message}`,
          );
        } else if (next || unsound || position < head) positions.set(projector, position);
        else progress.note(`Built ${projector.name}`);
      }
      waiting = [...positions.keys()];
      const percent = percentOf(Math.min(head, ...positions.values()), log.start, head);
      if (waiting.length > 0) progress.show(`Building read models: ${percent}%`);
    }
    if (failures.length > 0) throw new SetupError(failures.join('\n'));
  } finally {
    await worker.stop();
  }
}
