import { Injectable } from '@nestjs/common';
import {
  type Account,
  accountNotFound,
  accountSlice,
  accountStream,
  fail,
  Ledger,
} from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { parseGrantee } from '../catalog/grantee.js';

/** Finds the accounts and homes that licenses name. The catalog knows only resources. */
@Injectable()
export class Grantees {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
  ) {}

  async homeOf(grantee: string): Promise<string | undefined> {
    const parsed = parseGrantee(grantee);
    if (parsed.kind === 'account') return (await this.account(grantee, 'grantee')).home;
    if (parsed.kind !== 'group') return undefined;
    const home = (await this.directory.current()).members.get(parsed.home);
    return home?.roles.includes('home') ? home.id : fail({ ...memberNotFound, field: 'grantee' });
  }

  async account(id: string, field: string): Promise<Account> {
    // An account's home and currency never change, so a cached one of any age will do.
    const account = await this.ledger.readRecent(accountStream(id), accountSlice, Infinity);
    return account ?? fail({ ...accountNotFound, field });
  }
}
