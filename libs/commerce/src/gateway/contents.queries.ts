import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { PublicUrl } from '#api/http';
import { fail, Ledger, type MemberContext } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { fieldsOf, type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import { wholesaleOf } from '#payments/charges';
import { Directory } from '#payments/members';
import type { Document } from '#stores/read-models';
import { contentNotFound, contentSlice, contentStream } from './content.js';
import { type ContentDocument, contents, referrals } from './contents.projection.js';
import type {
  ContentsQuery,
  CountedContentReply,
  PriceReply,
  ReferralReply,
  ReferralsQuery,
} from './contents.shapes.js';
import { contentReply } from './registration.js';

export class GetContent extends Query<CountedContentReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

@QueryHandler(GetContent)
export class GetContentHandler implements IQueryHandler<GetContent> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ context, id, freshness }: GetContent): Promise<CountedContentReply> {
    const found = await this.readModels.get(contents, id, freshness);
    return found?.seller === context.member && found.status === 'active'
      ? counted(found, this.publicUrl)
      : fail(contentNotFound);
  }
}

export class SearchContents extends Query<List<CountedContentReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: ContentsQuery,
  ) {
    super();
  }
}

@QueryHandler(SearchContents)
export class SearchContentsHandler implements IQueryHandler<SearchContents> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ context, query }: SearchContents): Promise<List<CountedContentReply>> {
    const plain = (text: string): string => text.normalize('NFKC').toLowerCase();
    const words = plain(query.q ?? '').split(/\s+/);
    const walk = { index: 'bySeller', equal: [context.member, 'active'] };
    const page = await this.readModels.page(contents, walk, query, ({ url, description = '' }) => {
      const text = plain(`${url} ${description}`);
      return words.every((word) => text.includes(word));
    });
    return mapList(page, (document) => counted(document, this.publicUrl));
  }
}

function counted(document: Document<ContentDocument>, publicUrl: PublicUrl): CountedContentReply {
  const { status, sequence, accessCount, lastAccessedAt, ...content } = fieldsOf(document);
  return { ...contentReply(content, publicUrl), accessCount, lastAccessedAt };
}

export class GetPrice extends Query<PriceReply> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetPrice)
export class GetPriceHandler implements IQueryHandler<GetPrice> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
  ) {}

  async execute({ id }: GetPrice): Promise<PriceReply> {
    const content =
      (await this.ledger.read(contentStream(id), (stream) => stream.state(contentSlice))) ??
      fail(contentNotFound);
    const { seller, description, access, currency } = content;
    const price =
      currency === undefined ? 0n : wholesaleOf(await this.directory.recent(), currency, content);
    return typeof price === 'bigint'
      ? { id, seller, description, access, price: formatDecimal(price), currency }
      : fail(price);
  }
}

export class ListReferrals extends Query<List<ReferralReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: ReferralsQuery,
  ) {
    super();
  }
}

@QueryHandler(ListReferrals)
export class ListReferralsHandler implements IQueryHandler<ListReferrals> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, query }: ListReferrals): Promise<List<ReferralReply>> {
    const walk =
      query.content === undefined
        ? { index: 'byReferrer', equal: [member] }
        : { index: 'byContent', equal: [member, query.content] };
    return mapList(await this.readModels.page(referrals, walk, query), fieldsOf);
  }
}
