import { randomBytes, randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { IDENTITY_STREAM, type Log } from '#kernel/ledger';
import { codeOf, messageOf, SetupError } from '#stores/drivers';
import { KeyRing } from '#stores/keys';
import { parseOperatorKey, type Settings } from './settings.js';

export const operatorKeyFile = ({ dataFolder }: Settings): string =>
  join(dataFolder, 'operator-key');

/** From the settings, or else the data folder, where an embedded ledger makes one on first start. */
export function findOperatorKey(settings: Settings): string {
  if (settings.operatorKey) return settings.operatorKey;
  const file = operatorKeyFile(settings);
  if (!settings.eventStoreUrl) createOnce(file, `op_${randomBytes(32).toString('hex')}`);
  return readSecret('FARTHING_OPERATOR_KEY', file, parseOperatorKey);
}

/** Likewise, but a ring is made only for a ledger that has never had one. */
export async function findKeyRing(settings: Settings, log: Log): Promise<KeyRing> {
  if (settings.keyRing) return settings.keyRing;
  const file = join(settings.dataFolder, 'key-ring');
  if (!settings.eventStoreUrl && !(await log.eventAt(IDENTITY_STREAM, 0))) {
    createOnce(file, KeyRing.generate());
  }
  return readSecret('FARTHING_KEY_RING', file, (text) => KeyRing.parse(text));
}

function readSecret<Value>(setting: string, file: string, parse: (text: string) => Value): Value {
  if (!existsSync(file)) {
    throw new SetupError(
      `${setting} is not set, and ${file} does not exist. A ledger with a history needs the ` +
        'key ring that it was served with. For a new one, make each key with: openssl rand -hex 32',
    );
  }
  try {
    return parse(readFileSync(file, 'utf8').trim());
  } catch (error) {
    throw new SetupError(`${file}: ${messageOf(error)}`);
  }
}

/** The file appears whole or not at all, and is on disk before anything is sealed with it. */
function createOnce(file: string, secret: string): void {
  if (existsSync(file)) return;
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, `${secret}\n`, { mode: 0o600, flush: true });
    linkSync(draft, file);
  } catch (error) {
    // Another process got there first, and its secret stands.
    if (codeOf(error) !== 'EEXIST')
      throw new SetupError(`Cannot write ${file}: ${messageOf(error)}`);
  } finally {
    rmSync(draft, { force: true });
  }
  syncFolder(dirname(file));
}

/** Makes a new name in the folder outlast a power cut. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return;
  const folder = openSync(path, 'r');
  fsyncSync(folder);
  closeSync(folder);
}
