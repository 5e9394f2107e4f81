import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountAt,
  accountNotFound,
  accountStream,
  erasuresOf,
  Ledger,
  type MemberContext,
  withVaultEntry,
} from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { ContactSet, customerSlice, StandingSet } from './customer.js';
import type { ContactBody, StandingBody } from './customers.shapes.js';

/** Replaces a customer's details or, with none, erases them. */
export class SetContact extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly account: string,
    readonly contact?: ContactBody,
  ) {
    super();
  }
}

@CommandHandler(SetContact)
export class SetContactHandler implements ICommandHandler<SetContact> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async execute({ context, account, contact }: SetContact): Promise<void> {
    const name = accountStream(account);
    const set = (entry: string | undefined) =>
      this.ledger.execute({
        name: 'SetContact',
        stream: name,
        context,
        request: { contact },
        decide(stream) {
          if (!accountAt(context.member, stream)) return accountNotFound;
          const before = stream.state(customerSlice).contact;
          return ContactSet({ entry, erases: before === undefined ? undefined : [before] });
        },
      });
    const event = await withVaultEntry(this.vault, 'contact', contact, set, ({ entry }) => entry);
    await this.vault.erase(...erasuresOf(event));
  }
}

export class SetStanding extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly account: string,
    readonly request: StandingBody,
  ) {
    super();
  }
}

@CommandHandler(SetStanding)
export class SetStandingHandler implements ICommandHandler<SetStanding> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, account, request }: SetStanding): Promise<void> {
    await this.ledger.execute({
      name: 'SetStanding',
      stream: accountStream(account),
      context,
      request,
      decide: (stream) =>
        accountAt(context.member, stream)
          ? StandingSet({ preferred: request.preferred })
          : accountNotFound,
    });
  }
}
