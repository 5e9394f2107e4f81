import type { Log } from '#kernel/ledger';
import { SetupError } from '#stores/drivers';
import type { Collection, ReadStore } from '#stores/read-models';
import { allCheckpoints, CHECKPOINTS } from './checkpoint.js';
import { Register } from './register.js';

const BINDING: Collection<{ logId: string }> = { name: 'sys_binding' };

const REMEDY = 'Use other read models, or discard these with: farthing rebuild --discard';

/**
 * Ties a read store to one log. Checkpoints are positions, and in another log (or in this one,
 * restored from an older backup) they would skip events in silence.
 */
export async function bindReadStore(store: ReadStore, log: Log, logId: string): Promise<void> {
  const binding = new Register(store, BINDING, 'log');
  const bound =
    (await binding.read()) ?? (await binding.write(undefined, { logId })) ?? (await binding.read());
  await checkBinding(store, log, logId, bound?.logId);
}

/** The same check for a command that only reads. Read models that were never bound are nobody's. */
export async function checkReadStore(store: ReadStore, log: Log, logId: string): Promise<void> {
  const bound = await new Register(store, BINDING, 'log').read();
  await checkBinding(store, log, logId, bound?.logId ?? logId);
}

async function checkBinding(store: ReadStore, log: Log, logId: string, bound: string | undefined) {
  if (bound !== logId) {
    throw new SetupError(`The read models were built from another log. ${REMEDY}`);
  }
  const checkpoints = await allCheckpoints(store);
  const head = await log.head();
  if (checkpoints.some(({ live }) => live.position > head)) {
    throw new SetupError(`The read models hold events that the log does not. ${REMEDY}`);
  }
}

/** Drops all that Farthing keeps in a read store, and nothing else that the database may hold. */
export async function discardReadStore(
  store: ReadStore,
  projections: readonly string[],
): Promise<void> {
  const isOurs = (name: string): boolean =>
    name.startsWith('sys_') || projections.includes(name.split('__')[0] ?? '');
  // Checkpoints go first and the binding last, so a store that is half discarded is never trusted.
  await store.drop(CHECKPOINTS.name);
  for (const name of await store.names()) {
    if (isOurs(name) && name !== BINDING.name) await store.drop(name);
  }
  await store.drop(BINDING.name);
}
