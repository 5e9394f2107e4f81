import type { IQueryHandler } from '@nestjs/cqrs';
import { Count, Flag, ItemQuery, ListOf, OPTIONAL, QueryEndpoint, Text } from '#api/http';
import { Identity } from '#kernel/ledger';
import { type List, type Queried, ReadModels } from '#kernel/projections';
import { KeyRing } from '#stores/keys';
import { BLOCKED } from './card.js';
import { ACTIVE, cards, terminals } from './cards.projection.js';

export class RingKeyReply {
  @Text('Names a key that the ring has or has had') keyId!: string;
  @Count("Its place in this node's ring, from 1. Absent where it has left.", OPTIONAL)
  place?: number;
  @Flag('Some active or blocked card works only while this key is in the ring')
  neededByCards!: boolean;
  @Flag('Some terminal does') neededByTerminals!: boolean;
}

/** Cards outlive any rotation schedule, so the operator must be able to see which keys they still need. */
export class ListRingKeys extends ItemQuery<List<RingKeyReply>> {}

@QueryEndpoint(ListRingKeys, 'GET /v1/ring-keys', {
  summary: 'Which keys of the ring cards and terminals still need',
  callers: ['operator'],
  reply: ListOf(RingKeyReply),
})
export class ListRingKeysHandler implements IQueryHandler<ListRingKeys> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly identity: Identity,
    private readonly ring: KeyRing,
  ) {}

  async execute({ stale }: ListRingKeys): Promise<List<RingKeyReply>> {
    const some = async <Fields>(
      projection: Queried<Fields>,
      ...equal: string[]
    ): Promise<boolean> =>
      (await this.readModels.page(projection, { index: 'byKey', equal }, { limit: 1, stale })).items
        .length > 0;
    const items: RingKeyReply[] = [];
    for (const keyId of this.identity.ringKeyIds) {
      items.push({
        keyId,
        place: this.ring.keys.findIndex(({ id }) => id === keyId) + 1 || undefined,
        neededByCards: (await some(cards, keyId, ACTIVE)) || (await some(cards, keyId, BLOCKED)),
        neededByTerminals: await some(terminals, keyId, ACTIVE),
      });
    }
    return { items };
  }
}
