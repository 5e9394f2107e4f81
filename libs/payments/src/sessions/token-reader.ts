import { Injectable } from '@nestjs/common';
import { fail, Identity, InvalidCredentials } from '#kernel/ledger';
import { Payers } from '#payments/charges';
import { Profiles } from './profiles.js';
import { invalidToken, SessionPayer } from './session-payer.js';
import { Tokens } from './tokens.js';

/** Makes a session token one of the ways to pay. */
@Injectable()
export class TokenReader {
  constructor(
    private readonly tokens: Tokens,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly invalidCredentials: InvalidCredentials,
    payers: Payers,
  ) {
    payers.accept(({ token, address }) =>
      token === undefined ? undefined : this.read(token, address),
    );
  }

  async read(token: string, address: string | undefined): Promise<SessionPayer> {
    const session = this.tokens.open(token);
    return session === undefined ? this.refuse() : this.payerOf(session, address);
  }

  /** For a holder who proves that it has the session's token, without showing it. */
  async readProof(
    session: string,
    address: string | undefined,
    proves: (token: string) => boolean,
  ): Promise<SessionPayer> {
    return this.tokens.candidates(session).some(proves)
      ? this.payerOf(session, address)
      : this.refuse();
  }

  private async payerOf(session: string, address: string | undefined): Promise<SessionPayer> {
    const account = this.identity.accountOf(session) ?? this.refuse();
    const fromBoundAddress =
      address !== undefined && (await this.profiles.isBoundTo(session, address));
    return new SessionPayer(account, session, fromBoundAddress);
  }

  private refuse(): never {
    this.invalidCredentials.count('token');
    return fail(invalidToken);
  }
}
