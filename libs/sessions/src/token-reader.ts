import { Injectable } from '@nestjs/common';
import { Payers } from '#charges';
import { fail, Identity, JunkCounter } from '#ledger';
import { Profiles } from './profiles.js';
import { Tokens } from './tokens.js';
import { invalidToken, SessionPayer } from './validation.js';

/** Makes a session token one of the ways to pay. */
@Injectable()
export class TokenReader {
  constructor(
    private readonly tokens: Tokens,
    private readonly identity: Identity,
    private readonly profiles: Profiles,
    private readonly junk: JunkCounter,
    payers: Payers,
  ) {
    payers.accept(({ token, address }) =>
      token === undefined ? undefined : this.read(token, address),
    );
  }

  async read(token: string, address: string | undefined): Promise<SessionPayer> {
    const session = this.tokens.open(token);
    const account = session && this.identity.accountOf(session);
    if (!session || !account) {
      this.junk.count('token');
      return fail(invalidToken);
    }
    const fromBoundAddress =
      address !== undefined && (await this.profiles.isBoundTo(session, address));
    return new SessionPayer(account, session, fromBoundAddress);
  }
}
