import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, Identity, problem } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { HouseKey } from '../house-key.js';
import type { OwnHouseReply, SignedDirectory } from './directory.shapes.js';
import { Houses, unlistedIn } from './houses.js';
import { Root } from './root.js';

const noDirectory = problem(
  'directory_not_found',
  404,
  'This house is no root, and has no copy of a directory.',
);

export class GetOwnHouse extends Query<OwnHouseReply> {}

@QueryHandler(GetOwnHouse)
export class GetOwnHouseHandler implements IQueryHandler<GetOwnHouse> {
  constructor(
    private readonly houses: Houses,
    private readonly members: Directory,
    private readonly key: HouseKey,
    private readonly identity: Identity,
  ) {}

  async execute(): Promise<OwnHouseReply> {
    const copy = await this.houses.copy();
    const atlas = this.houses.atlasOf(copy);
    return {
      key: this.key.public,
      installation: this.identity.installation,
      root: copy.root,
      id: atlas.own?.id,
      version: copy.signed?.directory.version,
      adoptedAt: copy.adoptedAt,
      unlisted: atlas.own ? unlistedIn(atlas, await this.members.current()) : [],
    };
  }
}

/** At a root, the one that it publishes. Elsewhere, the copy. */
export class GetDirectory extends Query<SignedDirectory> {}

@QueryHandler(GetDirectory)
export class GetDirectoryHandler implements IQueryHandler<GetDirectory> {
  constructor(
    private readonly houses: Houses,
    private readonly root: Root,
  ) {}

  async execute(): Promise<SignedDirectory> {
    const published = await this.root.published();
    return published.directory.version > 0
      ? published
      : ((await this.houses.copy()).signed ?? fail(noDirectory));
  }
}
