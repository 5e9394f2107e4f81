import { hash, randomBytes } from 'node:crypto';

export interface GrantRequest {
  /** The key to which the grant is encrypted. */
  readonly site: string;
  /** A site installs one grant with it. */
  readonly nonce: string;
}

const checksumOf = (hex: string): string => hash('sha256', hex).slice(0, 8);

/** It may be read out or typed, so it comes in groups and has a checksum. */
export function requestCode(site: string): string {
  const hex = site + randomBytes(8).toString('hex');
  return (hex + checksumOf(hex)).replace(/.{8}(?!$)/g, '$&-');
}

export function parseRequestCode(code: string): GrantRequest | undefined {
  const [, site = '', nonce = '', checksum] =
    /^([0-9a-f]{64})([0-9a-f]{16})(.{8})$/.exec(code.toLowerCase().replace(/[\s-]/g, '')) ?? [];
  return checksum === checksumOf(site + nonce) ? { site, nonce } : undefined;
}
