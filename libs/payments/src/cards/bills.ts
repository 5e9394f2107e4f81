import { Injectable } from '@nestjs/common';
import {
  fail,
  Identity,
  type Instant,
  InvalidCredentials,
  isProblem,
  type Problem,
  problem,
  type StreamView,
} from '#kernel/ledger';
import {
  type Bill,
  billProblem,
  type Mandate,
  type Payer,
  Payers,
  type Purpose,
} from '#payments/charges';
import { liveSession } from '#payments/sessions';
import { CardKeys } from './card-keys.js';

export const invalidSignature = problem(
  'invalid_signature',
  403,
  'The signature is not that of this request: something was altered, or the key is wrong.',
);

/** The text that is signed: a compact JSON array of strings. */
export const billText = ({ session, number }: Bill, [kind, ...terms]: Purpose): string =>
  JSON.stringify([kind, session, String(number), ...terms]);

/** A bill whose signature is right. */
export class BillPayer implements Payer {
  readonly unknown = invalidSignature;
  readonly worksOnce = true;

  constructor(
    readonly account: string,
    readonly bill: Bill,
    private readonly keyId: string,
  ) {}

  mandate(stream: StreamView, now: Instant): Mandate | Problem {
    const { session: id, number } = this.bill;
    const used = billProblem(stream, id, number);
    const session = liveSession(stream, id, now) ?? invalidSignature;
    if (isProblem(session)) return session;
    if (session.billKeyId !== this.keyId) return invalidSignature;
    return (
      used ?? {
        session: id,
        bill: number,
        serviceClass: session.serviceClass,
        markup: session.markup,
      }
    );
  }
}

/** Makes a signed bill one of the ways to pay. */
@Injectable()
export class Bills {
  constructor(
    private readonly keys: CardKeys,
    private readonly identity: Identity,
    private readonly invalidCredentials: InvalidCredentials,
    payers: Payers,
  ) {
    payers.accept(({ bill }, purpose) => bill && this.read(bill, purpose));
  }

  read(bill: Bill, purpose: Purpose): BillPayer {
    const { account, keyId } = this.signer(bill.session, billText(bill, purpose), bill.signature);
    return new BillPayer(account, bill, keyId);
  }

  /** The account of the session whose bill key signed the text. */
  signer(session: string, text: string, signature: string): { account: string; keyId: string } {
    const account = this.identity.accountOf(session);
    const keyId = this.keys.verify('bill key', session, text, signature);
    if (account !== undefined && keyId !== undefined) return { account, keyId };
    this.invalidCredentials.count('signature');
    return fail(invalidSignature);
  }
}
