import { createPublicKey, type KeyObject, sign } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Identity } from '#kernel/ledger';
import { privateKeyFrom } from '#stores/keys';
import type { Entitlement } from './order.js';
import type { EntitlementReply } from './orders.shapes.js';

const part = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');
const seconds = (time: string): number => Math.floor(Date.parse(time) / 1000);

/**
 * A code is a JSON Web Token under Ed25519, which signs the same text the same way each time, so none
 * need be stored. A vendor's public key is built into software that is installed for years, so it
 * derives from the identity key and outlasts every rotation of the ring.
 */
@Injectable()
export class AuthorizationCodes {
  private readonly keys = new Map<string, KeyObject>();

  constructor(private readonly identity: Identity) {}

  publicKeyOf(vendor: string): string {
    return createPublicKey(this.keyOf(vendor)).export({ type: 'spki', format: 'pem' }).toString();
  }

  /** The entitlement with its code. */
  reply({ vendor, changedAt, ...shown }: Entitlement): EntitlementReply {
    const { id, account, product, kind, copies, remaining, expiresAt, serial } = shown;
    const claims = {
      iss: vendor,
      sub: id,
      iat: seconds(changedAt),
      exp: expiresAt && seconds(expiresAt),
      product,
      kind,
      copies,
      remaining,
      serial,
    };
    const text = `${part({ alg: 'EdDSA', typ: 'JWT' })}.${part(claims)}`;
    const code = `${text}.${sign(null, Buffer.from(text), this.keyOf(vendor)).toString('base64url')}`;
    return { id, account, product, kind, copies, remaining, expiresAt, serial, code };
  }

  private keyOf(vendor: string): KeyObject {
    let key = this.keys.get(vendor);
    if (!key) {
      key = privateKeyFrom('Ed25519', this.identity.secret('authorization codes', vendor));
      this.keys.set(vendor, key);
    }
    return key;
  }
}
