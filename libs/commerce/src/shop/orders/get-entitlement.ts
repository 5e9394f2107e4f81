import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { AuthorizationCodes } from './authorization-codes.js';
import { entitlementOf } from './order.js';
import { entitlementNotFound } from './ordering.js';
import { EntitlementReply } from './orders.shapes.js';

export class GetEntitlement extends ItemQuery<EntitlementReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetEntitlement, 'GET /v1/entitlements/:id', {
  summary: 'Get an entitlement, with its present code',
  callers: ['seller'],
  reply: EntitlementReply,
})
export class GetEntitlementHandler implements IQueryHandler<GetEntitlement> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, id }: GetEntitlement): Promise<EntitlementReply> {
    const name = accountStream(this.identity.accountOf(id) ?? fail(entitlementNotFound));
    const entitlement = await this.ledger.read(name, (stream) => entitlementOf(stream, id));
    return entitlement?.vendor === context.member
      ? this.codes.reply(entitlement)
      : fail(entitlementNotFound);
  }
}
