import { checks } from '#http';
import { IDENTITY_STREAM, LedgerOpened, type Log } from '#ledger';
import { SetupError } from '#storage';
import type { SealedEntry, VaultStore } from '#vault';
import type { Progress } from '../progress.js';
import type { Archive, ArchiveRecord } from './archive.js';

const ENTRIES_IN_A_PAGE = 200;

/** A vault's archive starts with a line that names its ledger, and so tells it from one of events. */
export const isVaultHeader = ({ value }: ArchiveRecord): boolean => 'vaultOf' in value;

/** The entries stay sealed, so the file is of no use without the key ring. */
export async function* vaultLines(store: VaultStore, log: Log): AsyncGenerator<string[]> {
  yield [JSON.stringify({ vaultOf: await installationOf(log) })];
  for (let after: string | undefined = ''; after !== undefined;) {
    const entries: SealedEntry[] = await store.list(after, ENTRIES_IN_A_PAGE);
    yield entries.map(({ id, keyId, sealed, expiresAt }) =>
      JSON.stringify({ id, keyId, sealed, expiresAt }),
    );
    after = entries[ENTRIES_IN_A_PAGE - 1]?.id;
  }
}

export async function verifyVault(archive: Archive): Promise<void> {
  for await (const record of archive.records()) {
    if (!isVaultHeader(record)) entryOf(record);
  }
}

/** Adds the entries that the vault lacks and changes none that it has, so it can be run again. */
export async function importVault(
  archive: Archive,
  store: VaultStore,
  log: Log,
  progress: Progress,
): Promise<void> {
  const page: SealedEntry[] = [];
  let count = 0;
  const write = async (entries: SealedEntry[]): Promise<void> => {
    const present = new Set((await store.get(entries.map(({ id }) => id))).map(({ id }) => id));
    await store.put(entries.filter(({ id }) => !present.has(id)));
    progress.show(`Imported ${(count += entries.length)} vault entries`);
  };
  for await (const record of archive.records()) {
    if (!isVaultHeader(record)) page.push(entryOf(record));
    else if (record.value.vaultOf !== (await installationOf(log)))
      record.refuse('this is the vault of another ledger');
    if (page.length === ENTRIES_IN_A_PAGE) await write(page.splice(0));
  }
  await write(page);
}

async function installationOf(log: Log): Promise<string> {
  const first = await log.eventAt(IDENTITY_STREAM, 0);
  if (LedgerOpened.is(first)) return first.data.installation;
  throw new SetupError(
    'The store has no history for a vault to belong to. Import the events first.',
  );
}

/** A store would change any other text, or fail half-way through the import. */
const isText = (value: unknown): value is string => !checks.text(Infinity)(value);
const isExpiry = (value: unknown): value is number | undefined =>
  value === undefined || Number.isSafeInteger(value);

function entryOf({ value, refuse }: ArchiveRecord): SealedEntry {
  const { id, keyId, sealed, expiresAt } = value;
  return isText(id) && isText(keyId) && isText(sealed) && isExpiry(expiresAt)
    ? { id, keyId, sealed, expiresAt }
    : refuse('it is no vault entry');
}
