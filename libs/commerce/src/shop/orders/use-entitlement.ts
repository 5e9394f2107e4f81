import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Count } from '#api/http';
import { accountStream, fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { AuthorizationCodes } from './authorization-codes.js';
import { entitlementOf } from './order.js';
import { entitlementNotFound, useEntitlement } from './ordering.js';
import { EntitlementReply } from './orders.shapes.js';

export class UseEntitlement extends Command<EntitlementReply> {
  context!: MemberContext;
  id!: string;
  @Count('How many uses or tasks', { min: 1 }) quantity!: number;
}

@CommandEndpoint(UseEntitlement, 'POST /v1/entitlements/:id/uses', {
  summary: 'Count uses or tasks',
  callers: ['seller'],
  reply: EntitlementReply,
  creates: true,
})
export class UseEntitlementHandler implements ICommandHandler<UseEntitlement> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, ...request }: UseEntitlement): Promise<EntitlementReply> {
    const { data } = await this.ledger.execute({
      name: 'UseEntitlement',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(entitlementNotFound)),
      context,
      request,
      decide(stream) {
        const entitlement = entitlementOf(stream, request.id);
        return entitlement?.vendor === context.member
          ? useEntitlement(entitlement, request.quantity, context.now)
          : entitlementNotFound;
      },
    });
    return this.codes.reply(data.entitlement);
  }
}
