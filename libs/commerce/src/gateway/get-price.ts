import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, Currency, ItemQuery, Money, Name, OPTIONAL, QueryEndpoint, Text } from '#api/http';
import { fail, Ledger } from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import { wholesaleOf } from '#payments/charges';
import { Directory } from '#payments/members';
import { ACCESS, contentNotFound, contentSlice, contentStream } from './content.js';

export class PriceReply {
  @Text('The content') id!: string;
  @Name('Its seller') seller!: string;
  @Text('What it is', OPTIONAL) description?: string;
  @Choice('Whether it is sold', ACCESS) access!: string;
  @Money('The wholesale price, to which a home adds its markup') price!: Decimal;
  @Currency('Its currency', OPTIONAL) currency?: string;
}

export class GetPrice extends ItemQuery<PriceReply> {
  id!: string;
}

@QueryEndpoint(GetPrice, 'GET /v1/contents/:id/price', {
  summary: 'Ask the price of a content',
  callers: ['anyone'],
  reply: PriceReply,
})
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
