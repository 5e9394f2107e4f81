import {
  closeStores,
  History,
  openStores,
  readSettings,
  requireLedger,
  type StoreOptions,
} from '#server';

/** Opens the stores that the settings name for the length of some work. It creates only those that it `writes`. */
export async function withHistory(
  {
    data,
    mayBeNew,
    writes = [],
  }: { data: string; mayBeNew?: boolean } & Pick<StoreOptions, 'writes'>,
  work: (history: History) => Promise<void>,
): Promise<void> {
  const settings = readSettings(process.env, data);
  if (!mayBeNew) requireLedger(settings);
  const stores = openStores(settings, {
    threaded: true,
    writes,
    onSetAside: (message) => console.error(message),
  });
  try {
    await work(new History(stores));
  } finally {
    await closeStores(stores);
  }
}
