import { checks } from '#api/http';
import { installationOf, isCopyLabel, type Log, VaultBinding } from '#kernel/ledger';
import type { SealedEntry, VaultStore } from '#stores/vault';
import type { Progress } from '../progress.js';
import type { ArchiveRecord, Records } from './archive.js';

const ENTRIES_IN_A_PAGE = 200;

/** A vault's archive starts with a line that names its ledger, and so tells it from one of events. */
const isVaultHeader = ({ value }: ArchiveRecord): boolean => 'vaultOf' in value;

/** The entries stay sealed, so the file is of no use without the key ring. */
export async function* vaultLines(store: VaultStore, log: Log): AsyncGenerator<string[]> {
  yield [JSON.stringify({ vaultOf: await installationOf(log) })];
  for await (const entries of entryPages(store))
    yield entries.map(({ id, keyId, sealed, expiresAt }) =>
      JSON.stringify({ id, keyId, sealed, expiresAt }),
    );
}

export async function* entryPages(store: VaultStore): AsyncGenerator<SealedEntry[]> {
  for (let after: string | undefined = ''; after !== undefined;) {
    const entries: SealedEntry[] = await store.list(after, ENTRIES_IN_A_PAGE);
    yield entries.filter((entry) => !isCopyLabel(entry));
    after = entries[ENTRIES_IN_A_PAGE - 1]?.id;
  }
}

/** Gives the ledger that the vault belongs to, and the ring keys that its entries need. */
export async function verifyVault(archive: Records) {
  const found = { installation: '', entries: 0, keyIds: new Set<string>() };
  for await (const record of archive.records()) {
    if (isVaultHeader(record)) {
      found.installation = String(record.value.vaultOf);
      continue;
    }
    const { keyId } = entryOf(record);
    if (keyId === 'none') continue;
    found.entries++;
    found.keyIds.add(keyId);
  }
  return found;
}

/** Adds the entries that the vault lacks and changes none that it has, so it can be run again. It becomes the ledger's vault. */
export async function importVault(
  archive: Records,
  store: VaultStore,
  log: Log,
  progress: Progress,
): Promise<void> {
  const binding = new VaultBinding(log, store);
  await binding.requireOwnOrUnused();
  const page: SealedEntry[] = [];
  let count = 0;
  const write = async (entries: SealedEntry[]): Promise<void> => {
    const present = new Set((await store.get(entries.map(({ id }) => id))).map(({ id }) => id));
    await store.put(entries.filter((entry) => !present.has(entry.id) && !isCopyLabel(entry)));
    progress.show(`Imported ${(count += entries.length)} vault entries`);
  };
  for await (const record of archive.records()) {
    if (!isVaultHeader(record)) page.push(entryOf(record));
    else if (record.value.vaultOf !== (await installationOf(log)))
      record.refuse('this is the vault of another ledger');
    if (page.length === ENTRIES_IN_A_PAGE) await write(page.splice(0));
  }
  await write(page);
  await binding.adopt();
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
