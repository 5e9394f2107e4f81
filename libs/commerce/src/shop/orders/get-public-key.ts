import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, Name, QueryEndpoint, Text } from '#api/http';
import { fail } from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { AuthorizationCodes } from './authorization-codes.js';

export class PublicKeyReply {
  @Name('The vendor') vendor!: string;
  @Text('Ed25519, as PEM. It never changes.') publicKey!: string;
}

export class GetPublicKey extends ItemQuery<PublicKeyReply> {
  id!: string;
}

@QueryEndpoint(GetPublicKey, 'GET /v1/vendors/:id/public-key', {
  summary: "The key that verifies a vendor's authorization codes",
  callers: ['anyone'],
  reply: PublicKeyReply,
})
export class GetPublicKeyHandler implements IQueryHandler<GetPublicKey> {
  constructor(
    private readonly directory: Directory,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ id: vendor }: GetPublicKey): Promise<PublicKeyReply> {
    const isSeller = (await this.directory.current()).members.get(vendor)?.roles.includes('seller');
    return isSeller ? { vendor, publicKey: this.codes.publicKeyOf(vendor) } : fail(memberNotFound);
  }
}
