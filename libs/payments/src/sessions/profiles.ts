import { isIPv6, SocketAddress } from 'node:net';
import { Injectable } from '@nestjs/common';
import type { Instant } from '#kernel/ledger';
import { Vault, type VaultId } from '#stores/vault';

/** The personal part of a session. It lives in the vault, and only while the session does. */
export interface Profile {
  readonly preferences?: object;
  readonly address?: string;
}

/**
 * The end of a session erases its profile. The vault's own expiry catches a profile whose session
 * never started. It comes a little later, so that a node with a fast clock cannot erase a live one.
 */
const EXPIRY_GRACE_MS = 60_000;

export const profileEntry = (session: string): VaultId<Profile> => `profile:${session}`;

@Injectable()
export class Profiles {
  constructor(private readonly vault: Vault) {}

  keep(session: string, { preferences, address }: Profile, expiresAt: Instant): Promise<void> {
    const profile = { preferences, address: address && canonicalAddress(address) };
    return this.vault.put(profileEntry(session), profile, expiresAt + EXPIRY_GRACE_MS);
  }

  extend(session: string, expiresAt: Instant): Promise<void> {
    return this.vault.extend(profileEntry(session), expiresAt + EXPIRY_GRACE_MS);
  }

  async preferencesOf(session: string): Promise<object | undefined> {
    return (await this.vault.get(profileEntry(session)))?.preferences;
  }

  async isBoundTo(session: string, address: string): Promise<boolean> {
    return (await this.vault.get(profileEntry(session)))?.address === canonicalAddress(address);
  }

  erase(session: string): Promise<void> {
    return this.vault.erase(profileEntry(session));
  }
}

/** One spelling for each address. A dual-stack server reports IPv4 clients as `::ffff:a.b.c.d`. */
function canonicalAddress(address: string): string {
  if (!isIPv6(address)) return address;
  const [withoutZone] = address.split('%');
  const canonical = new SocketAddress({ address: withoutZone, family: 'ipv6' }).address;
  return canonical.replace(/^::ffff:(?=\d+\.)/, '');
}
