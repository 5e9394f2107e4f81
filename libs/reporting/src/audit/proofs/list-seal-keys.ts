import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, ListOf, QueryEndpoint, Text } from '#api/http';
import { SealKeys } from '#clearing/settlement';
import type { List } from '#kernel/projections';

export class SealKeyReply {
  @Text("A seal's `keyId` names it") id!: string;
  @Text('Ed25519, as PEM') publicKey!: string;
}

export class ListSealKeys extends ItemQuery<List<SealKeyReply>> {}

@QueryEndpoint(ListSealKeys, 'GET /v1/seal-keys', {
  summary: 'List every public key that has signed a seal, oldest first',
  callers: ['anyone'],
  reply: ListOf(SealKeyReply),
})
export class ListSealKeysHandler implements IQueryHandler<ListSealKeys> {
  constructor(private readonly keys: SealKeys) {}

  async execute(): Promise<List<SealKeyReply>> {
    return { items: await this.keys.published() };
  }
}
