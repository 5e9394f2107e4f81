import { Injectable } from '@nestjs/common';
import { accountSlice, accountStream, type AccountTerms, Identity, Ledger } from '#kernel/ledger';
import { StoreUnavailable } from '#stores/drivers';
import { Vault, type VaultId } from '#stores/vault';

export const userEntry = (customer: string): VaultId<string> => `user:${customer}`;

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

  /** Names the user's account, and sees to it that the vault has the user's id. */
  async register(
    home: string,
    user: string,
    currency: string,
  ): Promise<Omit<AccountTerms, 'prepaid'>> {
    const customer = this.idOf(home, user);
    const account = this.identity.derive('acc', customer, currency);
    // An account never ceases to exist, so a cached one of any age will do.
    const opened = await this.ledger.readRecent(accountStream(account), accountSlice, Infinity);
    await (opened ? this.restoreUser(customer, user) : this.vault.put(userEntry(customer), user));
    return { account, home, customer, currency };
  }

  /** A vault that was restored may lack it. That is no reason to refuse the request while the vault is down. */
  private async restoreUser(customer: string, user: string): Promise<void> {
    try {
      if ((await this.vault.get(userEntry(customer))) === undefined)
        await this.vault.put(userEntry(customer), user);
    } catch (error) {
      if (!(error instanceof StoreUnavailable)) throw error;
    }
  }

  usersOf(customers: readonly string[]): Promise<(string | undefined)[]> {
    return this.vault.getEach(customers.map(userEntry));
  }

  /** The same for one customer at one seller, for ever. Two sellers cannot match theirs. */
  pseudonymOf(customer: string, seller: string): string {
    return this.identity.derive('usr', customer, seller);
  }
}
