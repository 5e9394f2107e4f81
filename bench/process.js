import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

process.setMaxListeners(0);

export const FARTHING = 'dist/apps/cli/src/main.js';
export const OPERATOR_KEY = randomBytes(32).toString('hex');
export const MACHINE = `${cpus().length} x ${cpus()[0].model}, Node ${process.version}`;

/** A folder that is gone when the benchmark ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'farthing-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts a server whose first line gives its `url`. It has these settings, and none of the shell's. */
export async function startServer(parameters, settings = {}) {
  const env = { FARTHING_OPERATOR_KEY: OPERATOR_KEY, ...settings };
  const child = spawn(process.execPath, parameters, { env, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill('SIGKILL'));
  const { url } = JSON.parse((await once(createInterface(child.stdout), 'line'))[0]);
  return {
    url,
    pid: child.pid,
    /** It reads /proc, so it needs Linux. */
    memoryMib: (field) =>
      Number(
        new RegExp(`${field}:\\s+(\\d+)`).exec(
          readFileSync(`/proc/${child.pid}/status`, 'utf8'),
        )[1],
      ) / 1024,
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

export const serve = (data, settings) =>
  startServer([FARTHING, 'serve', '--port', '0', '--data', data], settings);
