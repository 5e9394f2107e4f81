import { SetupError } from '#stores/drivers';
import { Progress } from '../progress.js';
import { Archive, type Records } from './archive.js';
import { verifyEvents } from './events.js';
import { verifyVault } from './vault.js';

const FORMAT = 1;

/** A backup is an archive with this line, then the events, and then an export of the vault. */
export const headerLine = (installation: string): string =>
  JSON.stringify({ backupOf: installation, format: FORMAT, takenAt: new Date().toISOString() });

/** It reads on to the file's end, so that the digest is checked whichever part is wanted. */
export function partOf(archive: Archive, part: 'events' | 'vault'): Records {
  return {
    name: archive.name,
    get summary() {
      return archive.summary;
    },
    async *records() {
      let current = 'header';
      for await (const record of archive.records()) {
        if ('vaultOf' in record.value) current = 'vault';
        if (current === part) yield record;
        if (current !== 'header') continue;
        if (record.value.format !== FORMAT)
          record.refuse('a later release wrote this backup, and only that can read it');
        current = 'events';
      }
      if (current !== 'vault')
        throw new SetupError(`${archive.name} has no vault after its events`);
    },
  };
}

/** Checks every hash, chain and entry, and the digest. Gives the ledger's name, and a description. */
export async function verifyBackup(archive: Archive, progress: Progress) {
  if ((await archive.kind()) !== 'backup')
    throw new SetupError(`${archive.name} is no backup. For an export, use farthing import.`);
  const events = await verifyEvents(partOf(archive, 'events'), progress);
  const { installation, entries, keyIds } = await verifyVault(partOf(archive, 'vault'));
  const keys = keyIds.size > 0 ? `, sealed by ring key ${[...keyIds].join(' and ')}` : '';
  return { installation, contents: `${events} events and ${entries} vault entries${keys}` };
}
