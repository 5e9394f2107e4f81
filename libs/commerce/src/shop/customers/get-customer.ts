import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, Nested, OPTIONAL, QueryEndpoint } from '#api/http';
import {
  accountAt,
  accountNotFound,
  accountStream,
  fail,
  Ledger,
  type MemberContext,
} from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { customerSlice } from './customer.js';
import { ContactBody, StandingBody } from './customers.shapes.js';

export class ShopCustomerReply extends StandingBody {
  @Nested('Absent where none was given, or it was erased', ContactBody, OPTIONAL)
  contact?: ContactBody;
}

export class GetCustomer extends ItemQuery<ShopCustomerReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetCustomer, 'GET /v1/accounts/:id/customer', {
  summary: "Get a customer's details and standing",
  callers: ['home'],
  reply: ShopCustomerReply,
})
export class GetCustomerHandler implements IQueryHandler<GetCustomer> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async execute({ context, id: account }: GetCustomer): Promise<ShopCustomerReply> {
    const { preferred, contact } = await this.ledger.read(accountStream(account), (stream) =>
      accountAt(context.member, stream) ? stream.state(customerSlice) : fail(accountNotFound),
    );
    return {
      preferred,
      contact: contact === undefined ? undefined : await this.vault.get<ContactBody>(contact),
    };
  }
}
