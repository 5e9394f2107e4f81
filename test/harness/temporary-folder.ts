import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const IN_MEMORY = '/dev/shm';
const ROOM_BYTES = 2 ** 31;

/** Tests kill processes but cut no power, so where there is room they need not wait for a disk. */
function parentFolder(): string {
  const { bavail = 0, bsize = 0 } = existsSync(IN_MEMORY) ? statfsSync(IN_MEMORY) : {};
  return bavail * bsize >= ROOM_BYTES ? IN_MEMORY : tmpdir();
}

const folders: string[] = [];

/** An empty folder that lasts until the test file ends. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(parentFolder(), 'farthing-'));
  folders.push(folder);
  return folder;
}

export function removeTemporaryFolders(): void {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}
