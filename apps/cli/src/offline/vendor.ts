import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { grantFault, type GrantTerms, makeGrant, parseRequestCode } from '#commerce/licensing';
import { codeOf, messageOf, SetupError } from '#stores/drivers';
import { publicKeyOf } from '#stores/keys';
import { writeOut } from '../output.js';
import { readText } from '../text-file.js';
import { readYamlFile } from '../yaml-file.js';

const MAX_KEY_FILE_LENGTH = 16 * 1024;

export async function keygen(file: string): Promise<void> {
  const { privateKey } = generateKeyPairSync('ed25519');
  try {
    writeFileSync(file, privateKey.export({ format: 'pem', type: 'pkcs8' }), {
      flag: 'wx',
      mode: 0o600,
      flush: true,
    });
  } catch (error) {
    throw new SetupError(
      codeOf(error) === 'EEXIST'
        ? `${file} exists, and was left as it is.`
        : `Cannot write ${file}: ${messageOf(error)}`,
    );
  }
  await writeOut([`${publicKeyOf(privateKey)}\n`]);
}

export async function showKey(file: string): Promise<void> {
  await writeOut([`${publicKeyOf(await readKey(file))}\n`]);
}

export async function grant(
  termsFile: string,
  options: { key: string; request: string },
): Promise<void> {
  const request = parseRequestCode(options.request);
  if (!request)
    throw new SetupError(
      'The request code is mistyped or cut short: it has 11 groups of 8 hex digits.',
    );
  const terms = await readYamlFile<GrantTerms>(termsFile, {
    name: 'the grant',
    check: grantFault,
    isCount: (key) => key === 'seats' || key === 'days',
  });
  await writeOut([`${await makeGrant(terms, request, await readKey(options.key))}\n`]);
}

async function readKey(file: string): Promise<KeyObject> {
  const pem = await readText(file, MAX_KEY_FILE_LENGTH);
  try {
    const key = createPrivateKey(pem);
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // OpenSSL's own words would not help.
  }
  throw new SetupError(
    `${file} is not an Ed25519 private key in PEM, as farthing vendor keygen makes.`,
  );
}
