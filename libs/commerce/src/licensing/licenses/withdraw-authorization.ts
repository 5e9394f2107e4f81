import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { CATALOG } from '../catalog/catalog.js';
import { withdrawAuthorization } from './issuing.js';

export class WithdrawAuthorization extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(WithdrawAuthorization, 'DELETE /v1/license-authorizations/:id', {
  summary: 'Withdraw an authorization that is not yet used',
  callers: ['seller'],
})
export class WithdrawAuthorizationHandler implements ICommandHandler<WithdrawAuthorization> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: WithdrawAuthorization): Promise<void> {
    await this.ledger.execute({
      name: 'WithdrawAuthorization',
      stream: CATALOG,
      context,
      request: { id },
      decide: (catalog) => withdrawAuthorization(catalog, id, context.member),
    });
  }
}
