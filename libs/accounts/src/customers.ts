import { Injectable } from '@nestjs/common';
import { accountSlice, accountStream, type AccountTerms, Identity, Ledger } from '#ledger';
import { Vault, type VaultId } from '#vault';

const userEntry = (customer: string): VaultId<string> => `user:${customer}`;

/** Maps a home's own ids for its users, which may be personal data, to the ledger's, and back. */
@Injectable()
export class Customers {
  constructor(
    private readonly identity: Identity,
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  idOf(home: string, user: string): string {
    return this.identity.derive('cus', home, user);
  }

  /** Names the user's account, and keeps the user's id in the vault if the account is still to open. */
  async register(
    home: string,
    user: string,
    currency: string,
  ): Promise<Omit<AccountTerms, 'prepaid'>> {
    const customer = this.idOf(home, user);
    const account = this.identity.derive('acc', customer, currency);
    // An account never ceases to exist, so a cached one of any age will do.
    const opened = await this.ledger.readRecent(accountStream(account), accountSlice, Infinity);
    if (!opened) await this.vault.put(userEntry(customer), user);
    return { account, home, customer, currency };
  }

  usersOf(customers: readonly string[]): Promise<(string | undefined)[]> {
    return this.vault.getEach(customers.map(userEntry));
  }

  /** The same for one customer at one seller, for ever. Two sellers cannot match theirs. */
  pseudonymOf(customer: string, seller: string): string {
    return this.identity.derive('usr', customer, seller);
  }
}
