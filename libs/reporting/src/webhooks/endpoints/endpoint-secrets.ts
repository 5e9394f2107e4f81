import type { AddressRule } from '#api/outbound';
import {
  fail,
  invalidField,
  type LedgerEvent,
  mayRepeatSecret,
  type MemberContext,
  withVaultEntry,
} from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { newSecret } from '../deliveries/signature.js';
import type { SecretEntry, Terms } from './endpoint.js';
import { EndpointRequest } from './endpoints.shapes.js';

/** Runs a command with the request's terms, and its URL in the vault. */
export function withTerms<Outcome extends Terms>(
  vault: Vault,
  rule: AddressRule,
  { url, types, description }: EndpointRequest,
  command: (terms: Terms) => Promise<LedgerEvent<Outcome>>,
): Promise<LedgerEvent<Outcome>> {
  // A name is judged at each delivery, by the addresses that it has then.
  if (!rule.mayAllow(new URL(url)))
    fail(invalidField('url', 'must not be a private, loopback or link-local address'));
  return withVaultEntry(
    vault,
    'webhook-url',
    { url },
    (entry) => command({ urlEntry: entry as string, types, description }),
    ({ urlEntry }) => urlEntry,
  );
}

/** Runs a command with a new secret in the vault. */
export function withSecret<Outcome extends { readonly secretEntry: SecretEntry }>(
  vault: Vault,
  command: (entry: SecretEntry) => Promise<LedgerEvent<Outcome>>,
): Promise<LedgerEvent<Outcome>> {
  return withVaultEntry(
    vault,
    'webhook-secret',
    { secret: newSecret() },
    (entry) => command(entry as string),
    ({ secretEntry }) => secretEntry,
  );
}

/** From the vault, since the outcome of a repeat names the secret of the first request. */
export async function revealSecret(
  vault: Vault,
  outcome: LedgerEvent<{ readonly secretEntry: SecretEntry }>,
  { now }: MemberContext,
): Promise<string | undefined> {
  if (!mayRepeatSecret(outcome, now)) return undefined;
  return (await vault.get(outcome.data.secretEntry))?.secret;
}
