import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { Flag, Nested, OPTIONAL, Text } from '#http';
import {
  accountAt,
  accountNotFound,
  accountStream,
  erasuresOf,
  fail,
  Ledger,
  type MemberContext,
  withVaultEntry,
} from '#ledger';
import { Vault } from '#vault';
import { ContactSet, customerSlice, StandingSet } from './customer.js';

export class ContactBody {
  @Text("The customer's name", OPTIONAL) name?: string;
  @Text('An e-mail address', OPTIONAL) email?: string;
  @Text('A telephone number', OPTIONAL) phone?: string;
  @Text('A postal address', { maxLength: 2000, optional: true }) address?: string;
}

export class StandingBody {
  @Flag("The customer gets the token's preferred discount") preferred!: boolean;
}

export class ShopCustomerReply extends StandingBody {
  @Nested('Absent where none was given, or it was erased', ContactBody, OPTIONAL)
  contact?: ContactBody;
}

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

export class GetCustomer extends Query<ShopCustomerReply> {
  constructor(
    readonly context: MemberContext,
    readonly account: string,
  ) {
    super();
  }
}

@QueryHandler(GetCustomer)
export class GetCustomerHandler implements IQueryHandler<GetCustomer> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async execute({ context, account }: GetCustomer): Promise<ShopCustomerReply> {
    const { preferred, contact } = await this.ledger.read(accountStream(account), (stream) =>
      accountAt(context.member, stream) ? stream.state(customerSlice) : fail(accountNotFound),
    );
    return {
      preferred,
      contact: contact === undefined ? undefined : await this.vault.get<ContactBody>(contact),
    };
  }
}
