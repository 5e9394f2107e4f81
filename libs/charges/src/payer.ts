import { Injectable } from '@nestjs/common';
import {
  type Account,
  accountSlice,
  type Instant,
  isProblem,
  type Problem,
  refusal,
  type StreamView,
} from '#ledger';
import type { Network } from '#members';
import type { Amount, Rate } from '#money';

/** The terms on which a credential may spend from its account just now. */
export interface Mandate {
  readonly session: string;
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
}

/** What a seller passes on from the customer. */
export interface Credentials {
  readonly token: string;
  readonly address?: string;
}

/** Other features say here how their credentials are read, so that all share one charge. */
@Injectable()
export class Payers {
  private readonly readers: ((credentials: Credentials) => Promise<Payer | undefined>)[] = [];

  /** A reader gives nothing for credentials of another kind, and throws a problem for false ones. */
  accept(reader: (credentials: Credentials) => Promise<Payer | undefined>): void {
    this.readers.push(reader);
  }

  async identify(credentials: Credentials): Promise<Payer> {
    for (const reader of this.readers) {
      const payer = await reader(credentials);
      if (payer) return payer;
    }
    throw new Error('No feature reads these credentials');
  }
}

const homeSuspended = refusal('home_suspended', 403, "The customer's home is suspended.");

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
  if (network.members.get(account.home)?.suspended) return homeSuspended;
  return { account, mandate };
}
