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
    memoryMib: (field) => memoryMib(child.pid, field),
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

export const serve = (data, settings, ...flags) =>
  startServer([FARTHING, 'serve', '--port', '0', '--data', data, ...flags], settings);

/** Runs a command to its end, which must be a success. */
export async function run(...parameters) {
  const startedAt = performance.now();
  const child = spawn(process.execPath, [FARTHING, ...parameters], { env: {} });
  let [output, peakMib] = ['', 0];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const watch = setInterval(() => (peakMib = memoryMib(child.pid, 'VmHWM') || peakMib), 50);
  const [status] = await once(child, 'exit');
  clearInterval(watch);
  if (status !== 0) throw new Error(`farthing ${parameters.join(' ')}: ${output}`);
  return { seconds: (performance.now() - startedAt) / 1000, peakMib };
}

/** It reads /proc, so it needs Linux. */
function memoryMib(pid, field) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
}
