import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, OPTIONAL, PagedQuery, PublicUrl, QueryEndpoint, Text } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { contents } from './contents.projection.js';
import { counted } from './contents.replies.js';
import { CountedContentReply } from './contents.shapes.js';

export class SearchContents extends PagedQuery<List<CountedContentReply>> {
  context!: MemberContext;
  @Text('Only those with all of these words in their URL or description', OPTIONAL) q?: string;
}

@QueryEndpoint(SearchContents, 'GET /v1/contents', {
  summary: "List or search the seller's contents",
  callers: ['seller'],
  reply: ListOf(CountedContentReply),
})
export class SearchContentsHandler implements IQueryHandler<SearchContents> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ context, ...query }: SearchContents): Promise<List<CountedContentReply>> {
    const plain = (text: string): string => text.normalize('NFKC').toLowerCase();
    const words = plain(query.q ?? '').split(/\s+/);
    const range = { index: 'bySeller', equal: [context.member, 'active'] };
    const page = await this.readModels.page(contents, range, query, ({ url, description = '' }) => {
      const text = plain(`${url} ${description}`);
      return words.every((word) => text.includes(word));
    });
    return mapList(page, (document) => counted(document, this.publicUrl));
  }
}
