import { Snapshots } from '#kernel/ledger';
import { checkReadStore, discardReadStore, dryRun, type Projector } from '#kernel/projections';
import { type History, PROJECTIONS } from '#server';
import { StoreDamaged } from '#stores/drivers';
import { catchUp } from './catch-up.js';
import { writeOut } from './output.js';
import { Progress } from './progress.js';
import { withHistory } from './with-history.js';

const SNAPSHOTS = 'snapshots';

export async function rebuild(
  names: readonly string[],
  options: { data: string; dryRun?: boolean; discard?: boolean },
  misuse: (message: string) => never,
): Promise<void> {
  const all = PROJECTIONS.map(({ name }) => name);
  const choices = options.dryRun ? all : [...all, SNAPSHOTS];
  const unknown = names.find((name) => !choices.includes(name));
  if (unknown !== undefined) misuse(`${unknown} is not one of ${choices.join(', ')}`);
  if (options.discard && names.length > 0) misuse('--discard drops every projection, so name none');

  const work = async (history: History): Promise<void> => {
    const progress = new Progress();
    const chosen = history.projectors.filter(
      ({ name }) => names.length === 0 || names.includes(name),
    );
    const { logId } = await history.openLog();
    if (options.dryRun) {
      await checkReadStore(history.stores.readStore, history.log, logId);
      return writeOut(differences(history, chosen, progress));
    }
    if (options.discard) await discardReadStore(history.stores.readStore, all);
    await history.open();

    if (names.includes(SNAPSHOTS)) {
      await new Snapshots(history.stores.readStore).discard();
      progress.note('Discarded the snapshots. Each stream makes its own again when next used.');
    }
    if (!options.discard) for (const projector of chosen) await projector.rebuild();
    return catchUp(history, chosen, progress);
  };
  await withHistory(
    { data: options.data, writes: options.dryRun ? [] : ['readStore'] },
    (history) =>
      work(history).catch((error: unknown) => {
        // The next call sets damaged read models aside, and finds empty ones.
        if (!(error instanceof StoreDamaged) || error.store !== 'read store') throw error;
        return work(history);
      }),
  );
}

async function* differences(
  history: History,
  chosen: readonly Projector[],
  progress: Progress,
): AsyncGenerator<string> {
  for (const { name, projection } of chosen) {
    let count = 0;
    for await (const difference of dryRun(projection, history.stores.readStore, history.feed)) {
      count++;
      yield `${JSON.stringify({ projection: name, ...difference })}\n`;
    }
    progress.note(`${name}: ${count} ${count === 1 ? 'document' : 'documents'} would change`);
  }
}
