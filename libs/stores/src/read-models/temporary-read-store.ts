import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SqliteReadStore } from './sqlite-read-store.js';

/** For copies that are built only to be checked. Closing it removes its file. */
export class TemporaryReadStore extends SqliteReadStore {
  private readonly folder: string;

  constructor(parent = tmpdir()) {
    const folder = mkdtempSync(join(parent, 'farthing-'));
    super(join(folder, 'copies.db'), { temporary: true });
    this.folder = folder;
  }

  override async close(): Promise<void> {
    await super.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
