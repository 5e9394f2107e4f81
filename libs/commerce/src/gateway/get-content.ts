import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, PublicUrl, QueryEndpoint } from '#api/http';
import { fail, type MemberContext } from '#kernel/ledger';
import { ReadModels } from '#kernel/projections';
import { contentNotFound } from './content.js';
import { contents } from './contents.projection.js';
import { counted } from './contents.replies.js';
import { CountedContentReply } from './contents.shapes.js';

export class GetContent extends ItemQuery<CountedContentReply> {
  context!: MemberContext;
  id!: string;
}

@QueryEndpoint(GetContent, 'GET /v1/contents/:id', {
  summary: 'Get a content and its access count',
  callers: ['seller'],
  reply: CountedContentReply,
})
export class GetContentHandler implements IQueryHandler<GetContent> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ context, id, ...freshness }: GetContent): Promise<CountedContentReply> {
    const found = await this.readModels.get(contents, id, freshness);
    return found?.seller === context.member && found.status === 'active'
      ? counted(found, this.publicUrl)
      : fail(contentNotFound);
  }
}
