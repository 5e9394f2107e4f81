import { Injectable } from '@nestjs/common';
import { type Account, accountStream, fail, invalidField, isProblem, Ledger } from '#kernel/ledger';
import { Currencies } from '#payments/accounts';
import { NETWORK } from '#payments/members';
import { grant } from './purchase.js';
import { type Token, tokenAccount, tokenNotFound, tokenOf } from './token.js';

/** Finds vendors' tokens, and makes them currencies in which accounts can be opened. */
@Injectable()
export class Tokens {
  constructor(
    private readonly ledger: Ledger,
    currencies: Currencies,
  ) {
    currencies.others.push(async ({ home, currency, prepaid, balanceLimit }) => {
      const token = await this.find(home, currency);
      if (!token) return undefined;
      if (!prepaid) fail(invalidField('prepaid', 'must be true for an account in tokens'));
      // What an auction pays its lister must never be refused.
      if (balanceLimit !== undefined)
        fail(invalidField('balanceLimit', 'cannot be set for an account in tokens'));
      const { signUpGrant, minimumPurchase } = token;
      return signUpGrant === undefined
        ? { activeFrom: minimumPurchase }
        : { welcome: (account) => grant(account, signUpGrant) };
    });
  }

  find(vendor: string, code: string): Promise<Token | undefined> {
    return this.ledger.read(NETWORK, (stream) => tokenOf(stream, vendor, code));
  }

  /** One of the vendor's accounts as it is now, and its token. */
  async ofAccount(vendor: string, id: string): Promise<{ account: Account; token: Token }> {
    const account = await this.ledger.read(accountStream(id), (stream) =>
      tokenAccount(stream, vendor),
    );
    if (isProblem(account)) return fail(account);
    return { account, token: (await this.find(vendor, account.currency)) ?? fail(tokenNotFound) };
  }
}
