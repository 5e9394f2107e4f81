import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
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
import { ContactSet, customerSlice } from './customer.js';
import { ContactBody } from './customers.shapes.js';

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

@Controller()
export class SetContactController extends BusController {
  @Route('PUT /v1/accounts/:id/contact', {
    summary: "Keep a customer's name and contact details in the vault",
    callers: ['home'],
  })
  setContact(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() contact: ContactBody,
  ) {
    return this.commands.execute(new SetContact(context, id, contact));
  }

  @Route('DELETE /v1/accounts/:id/contact', {
    summary: 'Erase those details. The books stay whole.',
    callers: ['home'],
  })
  eraseContact(@Caller() context: MemberContext, @Param('id') id: string) {
    return this.commands.execute(new SetContact(context, id));
  }
}
