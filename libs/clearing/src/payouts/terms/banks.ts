import { Injectable } from '@nestjs/common';
import { type Context, erasuresOf, fail, Ledger, problem, withVaultEntry } from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { PAYOUTS } from '../stream.js';
import { type BankDetails, schemesOf } from './bank-details.js';
import { maskedReply } from './masking.js';
import { bankOf, setBank } from './terms.js';
import type { BankReply } from './terms.shapes.js';

const bankNotFound = problem('bank_not_found', 404, 'No bank details are on file.');

export const bankDetailsLost = problem(
  'bank_details_lost',
  409,
  'The vault lacks bank details that the log refers to. Restore the vault, or enter them again.',
);

/** Keeps bank details in the vault, and their versions in the log. No `member` means the operator. */
@Injectable()
export class Banks {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  /** Gives the new version. With no `details`, that has none. */
  async set(context: Context, member: string | undefined, details?: BankDetails): Promise<number> {
    const schemes = details ? schemesOf(details) : [];
    const record = (entry: string | undefined) =>
      this.ledger.execute({
        name: 'SetBank',
        stream: PAYOUTS,
        context,
        request: { member, details },
        decide: (stream) => setBank(stream, member, { entry, schemes }),
      });
    const event = await withVaultEntry(this.vault, 'bank', details, record, ({ entry }) => entry);
    await this.vault.erase(...erasuresOf(event));
    return event.data.version;
  }

  async masked(member: string | undefined): Promise<BankReply> {
    const current = () => this.ledger.read(PAYOUTS, (stream) => bankOf(stream, member));
    const bank = await current();
    if (bank?.entry === undefined) return fail(bankNotFound);
    const details = await this.vault.get<BankDetails>(bank.entry);
    if (details) return maskedReply(details, bank.version);
    // A change may have erased this version between the two reads.
    return (await current())?.version === bank.version
      ? fail(bankDetailsLost)
      : this.masked(member);
  }
}
