import { type KeyObject, sign, verify } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Identity } from '#kernel/ledger';
import { privateKeyFrom, publicKeyFrom, publicKeyOf } from '#stores/keys';

/** The parts are JSON or hex, and so hold no line break: no two lists give one text. */
const textOf = (parts: readonly string[]): Buffer =>
  Buffer.from(['farthing peers', ...parts].join('\n'));

/** Other houses know this one by it, so it derives from the identity key and outlasts every rotation of the ring. */
@Injectable()
export class HouseKey {
  private own: { key: KeyObject; hex: string } | undefined;
  private readonly others = new LRUCache<string, KeyObject>({ max: 1000 });

  constructor(private readonly identity: Identity) {}

  get public(): string {
    return this.pair().hex;
  }

  sign(...parts: string[]): string {
    return sign(null, textOf(parts), this.pair().key).toString('hex');
  }

  verifies(publicKey: string, signature: string, ...parts: string[]): boolean {
    if (!/^[0-9a-f]{64}$/.test(publicKey) || !/^[0-9a-f]{128}$/.test(signature)) return false;
    const key = this.others.get(publicKey) ?? publicKeyFrom('Ed25519', publicKey);
    this.others.set(publicKey, key);
    return verify(null, textOf(parts), key, Buffer.from(signature, 'hex'));
  }

  private pair(): { key: KeyObject; hex: string } {
    if (this.own) return this.own;
    const key = privateKeyFrom('Ed25519', this.identity.secret('house key'));
    return (this.own = { key, hex: publicKeyOf(key) });
  }
}
