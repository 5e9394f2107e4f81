import { createPublicKey } from 'node:crypto';
import type { Proof, SealKey } from '#sdk/seals';
import { SetupError } from '#stores/drivers';
import { readText } from '../text-file.js';

const MAX_LENGTH = 1024 * 1024;

/** A reply of the API that somebody saved. Where the request failed, that is a problem instead. */
async function readReply(path: string, expected: string, field: string): Promise<unknown> {
  const text = await readText(path, MAX_LENGTH);
  let reply: Partial<Record<string, unknown>> | null;
  try {
    reply = JSON.parse(text) as typeof reply;
  } catch {
    throw new SetupError(`${path} is not JSON. It should be ${expected}.`);
  }
  if (reply?.[field] !== undefined) return reply;
  const refusal =
    typeof reply?.detail === 'string' ? ` It says: ${JSON.stringify(reply.detail)}` : '';
  throw new SetupError(`${path} is not ${expected}.${refusal}`);
}

export async function readProof(path: string): Promise<Proof> {
  return (await readReply(path, 'a proof, as from GET /v1/charges/{id}/proof', 'seal')) as Proof;
}

export async function readKeys(path: string): Promise<SealKey[]> {
  const { items } = (await readReply(path, 'the reply of GET /v1/seal-keys', 'items')) as {
    items: unknown;
  };
  if (!Array.isArray(items) || items.length === 0)
    throw new SetupError(`${path} lists no key. The first is published with the first settlement.`);
  const bad = items.findIndex((item) => !isKey(item as SealKey));
  if (bad >= 0)
    throw new SetupError(`${path}: items[${bad}] must have an id and an Ed25519 publicKey`);
  return items as SealKey[];
}

function isKey(item: SealKey): boolean {
  try {
    return (
      typeof item.id === 'string' && createPublicKey(item.publicKey).asymmetricKeyType === 'ed25519'
    );
  } catch {
    return false;
  }
}
