import { randomUUID } from 'node:crypto';
import type { Vault } from '#stores/vault';
import type { LedgerEvent } from './event.js';
import { ProblemError } from './problem.js';

/**
 * Runs a command whose event refers to a value in the vault. The value goes first, under a name of
 * its own, so no event is ever without it and no change is half made. It is erased again where the
 * command was refused, or was a repeat whose event refers to an earlier copy.
 */
export async function withVaultEntry<Outcome>(
  vault: Vault,
  kind: string,
  value: object | undefined,
  command: (entry: string | undefined) => Promise<LedgerEvent<Outcome>>,
  entryIn: (outcome: Outcome) => string | undefined,
): Promise<LedgerEvent<Outcome>> {
  if (!value) return command(undefined);
  const entry = `${kind}:${randomUUID()}`;
  await vault.put(entry, value);
  const outcome = await command(entry).catch(async (error: unknown) => {
    // After any other failure the event may stand.
    if (error instanceof ProblemError) await vault.erase(entry);
    throw error;
  });
  if (entryIn(outcome.data) !== entry) await vault.erase(entry);
  return outcome;
}
