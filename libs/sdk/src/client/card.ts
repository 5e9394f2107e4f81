import { createHmac } from 'node:crypto';
import type { Bill, CardSessionKeys, Decimal, Destination, Portion } from './types.js';

export const sign = (hexKey: string, text: string): string =>
  createHmac('sha256', Buffer.from(hexKey, 'hex')).update(text).digest('hex');

/** The text that a bill's signature covers. */
export const billText = (
  { session, number }: Omit<Bill, 'signature'>,
  kind: string,
  ...terms: string[]
): string => JSON.stringify([kind, session, String(number), ...terms]);

/** All that a terminal needs of a card, so that one with a chip can stand in. */
export interface CardInSlot {
  readonly id: string;
  respond(challenge: string): string | Promise<string>;
}

/** A card whose key is in this process. It answers challenges, and never gives the key out. */
export class SoftwareCard implements CardInSlot {
  readonly id: string;
  readonly #key: string;

  constructor({ id, key }: { id: string; key: string }) {
    if (!/^[0-9a-f]{64}$/i.test(key)) throw new TypeError("A card's key is 64 hex digits");
    this.id = id;
    this.#key = key;
  }

  respond(challenge: string): string {
    return sign(this.#key, challenge);
  }
}

/** An authenticated card. Each method signs a bill with a new number, and calls nobody. */
export class CardSession {
  readonly id: string;
  /** As it was when the card authenticated. */
  readonly balance: Decimal;
  readonly currency: string;
  readonly expiresAt: string;
  readonly #billKey: string;
  #bills = 0;

  constructor({ id, billKey, balance, currency, expiresAt }: CardSessionKeys) {
    this.id = id;
    this.balance = balance;
    this.currency = currency;
    this.expiresAt = expiresAt;
    this.#billKey = billKey;
  }

  /** The seller must send this very text as the price: `"0.1"` is not `"0.10"`. */
  signCharge({
    seller,
    price,
    resource,
  }: {
    seller: string;
    price: Decimal;
    resource: string;
  }): Bill {
    return this.#bill('charge', seller, price, resource);
  }

  /** The seller may then capture up to this price. */
  signHold({
    seller,
    price,
    resource,
  }: {
    seller: string;
    price: Decimal;
    resource: string;
  }): Bill {
    return this.#bill('hold', seller, price, resource);
  }

  signRights({ seller }: { seller: string }): Bill {
    return this.#bill('rights', seller);
  }

  signRedelivery({ seller, charge }: { seller: string; charge: string }): Bill {
    return this.#bill('redelivery', seller, charge);
  }

  signTransfer(to: Destination, { amount, rights }: Portion = {}): Bill {
    const destination = 'session' in to ? to.session : to.registration;
    return this.#bill('transfer', destination, amount ?? 'all', rights?.join(',') ?? 'all');
  }

  signRegistration({ terminal }: { terminal: string }): Bill {
    return this.#bill('registration', terminal);
  }

  /** Agrees to receive transfers. No seller ever sees this signature, though each sees the session's id. */
  asDestination(): Destination {
    return {
      session: this.id,
      signature: sign(this.#billKey, JSON.stringify(['receive', this.id])),
    };
  }

  signEnd(): string {
    return sign(this.#billKey, JSON.stringify(['end', this.id]));
  }

  #bill(kind: string, ...terms: string[]): Bill {
    const bill = { session: this.id, number: ++this.#bills };
    return { ...bill, signature: sign(this.#billKey, billText(bill, kind, ...terms)) };
  }
}
