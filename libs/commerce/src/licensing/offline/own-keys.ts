import type { KeyObject } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Identity } from '#kernel/ledger';
import { privateKeyFrom } from '#stores/keys';

/** Others rely on these for years, so they derive from the identity key and outlast every rotation of the ring. */
@Injectable()
export class OwnKeys {
  constructor(private readonly identity: Identity) {}

  get grants(): KeyObject {
    return privateKeyFrom('X25519', this.identity.secret('site grants'));
  }

  get summaries(): KeyObject {
    return privateKeyFrom('Ed25519', this.identity.secret('site summaries'));
  }

  get receipts(): KeyObject {
    return privateKeyFrom('Ed25519', this.identity.secret('agency receipts'));
  }
}
