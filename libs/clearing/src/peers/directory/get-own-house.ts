import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { Identity } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { HouseKey } from '../house-key.js';
import { OwnHouseReply } from './directory.shapes.js';
import { Houses, unlistedIn } from './houses.js';

export class GetOwnHouse extends ItemQuery<OwnHouseReply> {}

@QueryEndpoint(GetOwnHouse, 'GET /v1/house', {
  summary: "This clearing house's key, and how it stands in the directory",
  callers: ['operator'],
  reply: OwnHouseReply,
})
export class GetOwnHouseHandler implements IQueryHandler<GetOwnHouse> {
  constructor(
    private readonly houses: Houses,
    private readonly members: Directory,
    private readonly key: HouseKey,
    private readonly identity: Identity,
  ) {}

  async execute(): Promise<OwnHouseReply> {
    const copy = await this.houses.copy();
    const index = this.houses.indexOf(copy);
    return {
      key: this.key.public,
      installation: this.identity.installation,
      root: copy.root,
      id: index.own?.id,
      version: copy.signed?.directory.version,
      adoptedAt: copy.adoptedAt,
      unlisted: index.own ? unlistedIn(index, await this.members.current()) : [],
    };
  }
}
