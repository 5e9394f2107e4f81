// What the examples share. They add members to the ledger for good, so use one that is only for trying things.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { FarthingClient } from 'farthing/client';

export const url = process.argv[2] ?? 'http://127.0.0.1:8402';

const key =
  process.env.FARTHING_OPERATOR_KEY ?? readFileSync('farthing-data/operator-key', 'utf8').trim();
export const operator = new FarthingClient({ url, key });

/** A new member's client, and its id. */
export async function admit(name, roles) {
  const id = `${name}-${randomUUID().slice(0, 8)}`;
  const { apiKey } = await operator.admitMember({ id, name, roles });
  return [new FarthingClient({ url, key: apiKey }), id];
}
