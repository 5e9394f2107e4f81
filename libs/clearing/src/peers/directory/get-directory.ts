import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, problem } from '#kernel/ledger';
import { SignedDirectory } from './directory.shapes.js';
import { Houses } from './houses.js';
import { Root } from './root.js';

const noDirectory = problem(
  'directory_not_found',
  404,
  'This house is no root, and has no copy of a directory.',
);

/** At a root, the one that it publishes. Elsewhere, the copy. */
export class GetDirectory extends ItemQuery<SignedDirectory> {}

@QueryEndpoint(GetDirectory, 'GET /v1/directory', {
  summary: 'The signed directory of clearing houses and their members',
  callers: ['operator', 'member'],
  reply: SignedDirectory,
})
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
