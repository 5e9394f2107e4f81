import { closeStores, History, openStores, readSettings, requireLedger } from '#server';

/** Opens the stores that the settings name for the length of some work. */
export async function withHistory(
  { data, mayBeNew }: { data: string; mayBeNew?: boolean },
  work: (history: History) => Promise<void>,
): Promise<void> {
  const settings = readSettings(process.env, data);
  if (!mayBeNew) requireLedger(settings);
  const stores = openStores(settings, { threaded: true });
  try {
    await work(new History(stores));
  } finally {
    await closeStores(stores);
  }
}
