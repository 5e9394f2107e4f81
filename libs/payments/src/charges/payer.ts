import { Injectable } from '@nestjs/common';
import { requireNotBoth, requireOneOf } from '#api/http';
import {
  type Account,
  accountSlice,
  closedProblem,
  fail,
  type Instant,
  invalidField,
  isProblem,
  type Problem,
  type StreamView,
} from '#kernel/ledger';
import type { Amount, Rate } from '#kernel/money';
import { type Network, suspensionProblem } from '#payments/members';

/** The terms on which a credential may spend from its account just now. */
export interface Mandate {
  readonly session: string;
  /** The number of the bill, which the event that it authorizes uses up. */
  readonly bill?: number;
  readonly serviceClass?: string;
  readonly markup: Rate;
  /** Where absent, there is no limit but the account's own. */
  readonly creditLeft?: Amount;
  readonly confirmAbove?: Amount;
}

/** A credential that is authentic. Whether it still holds is for its account's stream to say. */
export interface Payer {
  readonly account: string;
  /** Pure. It is never asked of an account that does not exist. */
  mandate(stream: StreamView, now: Instant): Mandate | Problem;
  /** The answer if the account does not exist, as after a restore from an older backup. */
  readonly unknown: Problem;
  /** It authorizes one request, so even one that only reads must be recorded. */
  readonly worksOnce?: boolean;
}

/** What a seller passes on from the customer: a token or a bill. */
export interface Credentials {
  readonly token?: string;
  readonly bill?: Bill;
  readonly address?: string;
}

export interface Bill {
  readonly session: string;
  readonly number: number;
  readonly signature: string;
}

/** What the credential is to be used for, and on which terms. A bill's signature covers all of it. */
export type Purpose = readonly [kind: string, ...terms: string[]];

/** An identifier has a price of its own, so with one the seller need name none. */
export function requirePrice(request: {
  price?: string;
  valueClass?: string;
  identifier?: string;
}): void {
  (request.identifier === undefined ? requireOneOf : requireNotBoth)(
    request,
    'valueClass',
    'price',
  );
}

/** Gives nothing for credentials of another kind, and throws a problem for false ones. */
type Reader = (credentials: Credentials, purpose: Purpose) => Promise<Payer> | Payer | undefined;

/** What holds need to know of sessions. The sessions feature provides it. */
export abstract class SessionEnds {
  /** When a session ended, or will unless it is renewed. */
  abstract of(stream: StreamView, session: string): Instant;
}

/** Other features say here how their credentials are read, so that all share one charge. */
@Injectable()
export class Payers {
  private readonly readers: Reader[] = [];

  accept(reader: Reader): void {
    this.readers.push(reader);
  }

  /** For a request that names a price. A bill signs that, so it must be an amount. */
  identifyBuyer(
    kind: string,
    seller: string,
    request: Credentials & {
      resource: string;
      price?: string;
      valueClass?: string;
      identifier?: string;
    },
  ): Promise<Payer> {
    requirePrice(request);
    const { bill, price, resource } = request;
    if (bill && price === undefined)
      fail(invalidField('price', 'is required with a bill, which signs it'));
    return this.identify(request, [kind, seller, price ?? '', resource]);
  }

  async identify(credentials: Credentials, purpose: Purpose): Promise<Payer> {
    requireOneOf(credentials, 'token', 'bill');
    for (const reader of this.readers) {
      const payer = reader(credentials, purpose);
      if (payer) return payer;
    }
    throw new Error('No feature reads these credentials');
  }
}

export interface Authorized {
  readonly account: Account;
  readonly mandate: Mandate;
}

/** The guards that come before anything a seller does with a customer's credential. */
export function authorize(
  stream: StreamView,
  payer: Payer,
  network: Network,
  now: Instant,
): Authorized | Problem {
  const account = stream.state(accountSlice);
  if (!account) return payer.unknown;
  const mandate = payer.mandate(stream, now);
  if (isProblem(mandate)) return mandate;
  const barred = closedProblem(account, now) ?? suspensionProblem(network, account.home);
  return barred ?? { account, mandate };
}
