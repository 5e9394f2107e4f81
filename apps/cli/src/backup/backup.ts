import { createWriteStream, existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { installationOf, matchesHash } from '#kernel/ledger';
import { MissingEntries, missingEntries, percentOf, ReferenceCollector } from '#kernel/projections';
import { CATALOG, History, syncFolder, VAULT_REFERENCES } from '#server';
import { codeOf, SetupError } from '#stores/drivers';
import { SqliteVaultStore } from '#stores/vault';
import { Progress } from '../progress.js';
import { withHistory } from '../with-history.js';
import { Archive, writeArchive } from './archive.js';
import { headerLine, verifyBackup } from './backup-file.js';
import { lineOf } from './events.js';
import { entryPages, vaultLines } from './vault.js';

const MAX_ATTEMPTS = 5;

/** The file appears only when it is whole, on disk, and has been read back. */
export async function backup(file: string, { data }: { data: string }): Promise<void> {
  if (file === '-')
    throw new SetupError('A backup is read back before it counts, so it needs a file.');
  if (existsSync(file)) throw new SetupError(`${file} exists. A backup replaces no file.`);
  const progress = new Progress();
  const draft = `${file}.${process.pid}.partial`;
  const scratch = mkdtempSync(join(tmpdir(), 'farthing-'));
  const removeDraft = () => {
    for (const path of [draft, scratch]) rmSync(path, { recursive: true, force: true });
  };
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      removeDraft();
      process.exit(1);
    });
  }
  try {
    await withHistory({ data }, async (history) => {
      await history.openLog();
      await history.vaultBinding.requireInUse();
      for (let attempt = 1; !(await tryToWrite(history, { draft, scratch }, progress)); attempt++) {
        if (attempt === MAX_ATTEMPTS)
          throw new SetupError('The vault keeps changing under the backup. Try again.');
      }
    });
    const { contents } = await verifyBackup(new Archive(draft, file), progress);
    renameSync(draft, file);
    syncFolder(dirname(file));
    progress.note(
      `${file} holds ${contents}. The key ring is not in it: keep that somewhere else.`,
    );
  } catch (error) {
    const { syscall, path = file } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    throw new SetupError(`Cannot write ${path === draft ? file : path}: ${String(codeOf(error))}`);
  } finally {
    removeDraft();
  }
}

/**
 * Writes the ledger as it stood at one position. An entry is stored before its event and erased after a
 * later one, so the vault is copied both before and after that position is taken. Says whether the two
 * copies had all that the events name, apart from entries that the ledger itself has lost.
 */
async function tryToWrite(
  { log, feed, stores }: History,
  { draft, scratch }: { draft: string; scratch: string },
  progress: Progress,
): Promise<boolean> {
  const folder = mkdtempSync(join(scratch, 'copy-'));
  const vault = new SqliteVaultStore(join(folder, 'vault.db'));
  const collector = new ReferenceCollector(VAULT_REFERENCES, CATALOG, scratch);
  const copyVault = async () => {
    for await (const entries of entryPages(stores.vault)) await vault.put(entries);
  };
  try {
    await copyVault();
    const head = await log.head();
    await copyVault();

    async function* lines(): AsyncGenerator<string[]> {
      yield [headerLine(await installationOf(log))];
      for await (const page of log.pages(log.start, head)) {
        const damaged = page.find((event) => !matchesHash(event));
        if (damaged)
          throw new SetupError(
            `Event ${damaged.revision} of ${damaged.stream} does not match its hash, so no backup was written. Run an audit.`,
          );
        await collector.add(page);
        progress.show(`Writing: ${percentOf(page.at(-1)?.position ?? head, log.start, head)}%`);
        yield page.map(lineOf);
      }
      yield* vaultLines(vault, log);
    }
    const output = createWriteStream(draft, { mode: 0o600, flush: true });
    await pipeline(
      Readable.from(writeArchive(lines()), { objectMode: false }),
      createGzip(),
      output,
    );

    const references = collector.references(head);
    const asOfHead = {
      catalog: CATALOG,
      log: { head: async () => head, pages: log.pages.bind(log) },
    };
    const absent = await MissingEntries.of(missingEntries(references, vault, asOfHead));
    if (absent.count === 0) return true;
    const lost = await MissingEntries.of(missingEntries(references, vault, feed));
    if (lost.count < absent.count) return false;
    progress.note(`${String(lost)} The backup lacks them too. farthing audit lists them.`);
    return true;
  } finally {
    await Promise.all([vault.close(), collector.close()]);
    rmSync(folder, { recursive: true, force: true });
  }
}
