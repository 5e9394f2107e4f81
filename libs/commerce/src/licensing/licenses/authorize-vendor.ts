import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Name, Text } from '#api/http';
import { fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { CATALOG } from '../catalog/catalog.js';
import { authorizeVendor } from './issuing.js';
import { authorizationId } from './license.js';
import { LicenseTerms, termOf } from './licenses.shapes.js';

export class AuthorizationRequest extends LicenseTerms {
  @Name('The seller that may issue one such license') vendor!: string;
}

export class AuthorizationReply extends AuthorizationRequest {
  @Text('The authorization') id!: string;
}

export class AuthorizeVendor extends IntersectionType(
  Command<AuthorizationReply>,
  AuthorizationRequest,
) {
  context!: MemberContext;
}

@CommandEndpoint(AuthorizeVendor, 'POST /v1/license-authorizations', {
  summary: 'Let a vendor issue one license',
  callers: ['seller'],
  reply: AuthorizationReply,
  creates: true,
})
export class AuthorizeVendorHandler implements ICommandHandler<AuthorizeVendor> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly directory: Directory,
  ) {}

  async execute({ context, ...request }: AuthorizeVendor): Promise<AuthorizationReply> {
    const { vendor, grantor, grantee, seats } = request;
    if (!(await this.directory.current()).members.get(vendor)?.roles.includes('seller'))
      fail({ ...memberNotFound, field: 'vendor' });
    const id = authorizationId(this.identity, vendor, request);
    const terms = { id, vendor, grantor, grantee, seats, ...termOf(request) };
    await this.ledger.execute({
      name: 'AuthorizeVendor',
      stream: CATALOG,
      context,
      request,
      decide: (catalog) =>
        authorizeVendor(catalog, { ...terms, owner: context.member }, context.now),
    });
    return terms;
  }
}
