import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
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
import type { ContactBody, ShopCustomerReply } from './customers.shapes.js';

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
