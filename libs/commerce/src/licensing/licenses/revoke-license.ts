import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { CATALOG } from '../catalog/catalog.js';
import { revokeLicense } from './issuing.js';

export class RevokeLicense extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(RevokeLicense, 'DELETE /v1/licenses/:id', {
  summary: 'Revoke a license',
  callers: ['seller'],
})
export class RevokeLicenseHandler implements ICommandHandler<RevokeLicense> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RevokeLicense): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeLicense',
      stream: CATALOG,
      context,
      request: { id },
      decide: (catalog) => revokeLicense(catalog, id, context.member),
    });
  }
}
