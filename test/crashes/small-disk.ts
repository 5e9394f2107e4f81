import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cleanUp } from '../harness/farthing.js';

const MEBIBYTES = 256;

function mount() {
  const folder = mkdtempSync(join(tmpdir(), 'farthing-disk-'));
  const { status } = spawnSync('mount', [
    '-t',
    'tmpfs',
    '-o',
    `size=${MEBIBYTES}m`,
    'tmpfs',
    folder,
  ]);
  if (status === 0) return folder;
  rmdirSync(folder);
  return undefined;
}

function unmount(folder) {
  spawnSync('umount', [folder]);
  rmdirSync(folder);
}

const trial = mount();
if (trial) unmount(trial);

export const testWithSmallDisk = (name, body) =>
  trial ? test(name, body) : test.skip(`${name} (skipped: this user cannot mount a tmpfs)`, body);

/** A filesystem of its own until the test ends, so that ENOSPC is real and harms nothing else. */
export function smallDisk() {
  const folder = mount();
  cleanUp(() => unmount(folder));
  const ballast = join(folder, 'ballast');
  return {
    folder,
    fill() {
      const chunk = Buffer.alloc(2 ** 20);
      expect(() => {
        for (let count = 0; count <= MEBIBYTES; count++) appendFileSync(ballast, chunk);
      }).toThrow('ENOSPC');
    },
    free: () => rmSync(ballast),
  };
}
