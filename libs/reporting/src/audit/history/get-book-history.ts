import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { Money, Name, NestedList, OPTIONAL, PageQuery, QueryEndpoint, Text, Time } from '#api/http';
import { meteringBookOf } from '#commerce/licensing';
import {
  type Book,
  type Context,
  fail,
  type Instant,
  maySee,
  MEMBER_BOOKS,
  parseBook,
  problem,
  timeOf,
} from '#kernel/ledger';
import { type Amount, type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { type IndexRange, ReadModels } from '#kernel/projections';
import { newestFirst } from '../pointers.js';
import { bookEntries, bookTotals, spansOf, startOfSpan } from './history.projection.js';

const bookNotFound = problem(
  'book_not_found',
  404,
  'There is no such book. GET /v1/balances lists them.',
);

export class BookHistoryQuery extends PageQuery {
  @Name('A currency, a token or a meter unit') currency!: string;
  @Time('Now, where absent', OPTIONAL) asOf?: string;
}

export class BookEntryReply {
  @Time('When it happened') time!: string;
  @Text('The type of the event, such as `Charged`') type!: string;
  @Text("The id of the charge or other movement, or a top-up's reference") reference!: string;
  @Money('Negative where it left the book') amount!: Decimal;
}

export class BookHistoryReply {
  @Text('The book') book!: string;
  @Name('Its currency') currency!: string;
  @Time('Events of this very time count') asOf!: string;
  @Money('The sum of the items on all pages') balance!: Decimal;
  @NestedList('Newest first', BookEntryReply) items!: BookEntryReply[];
  @Text('Where there are more, the `cursor` for them', OPTIONAL) next?: string;
}

export class GetBookHistory extends IntersectionType(Query<BookHistoryReply>, BookHistoryQuery) {
  context!: Context;
  book!: string;
}

@QueryEndpoint(GetBookHistory, 'GET /v1/books/:book/history', {
  summary: "Get a book's balance as of any time, and the events that led to it",
  callers: ['operator', 'member'],
  reply: BookHistoryReply,
})
export class GetBookHistoryHandler implements IQueryHandler<GetBookHistory> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, book, ...query }: GetBookHistory): Promise<BookHistoryReply> {
    const parsed = bookNamed(book);
    const visible =
      'member' in parsed ? maySee(context, parsed.member) : context.actor === 'operator';
    if (!visible) fail(bookNotFound);

    const { currency } = query;
    const asOf = query.asOf === undefined ? context.now : Date.parse(query.asOf);
    const page = await this.readModels.page(bookEntries, entries(book, currency, asOf), query);
    return {
      book,
      currency,
      asOf: timeOf(asOf),
      balance: formatDecimal(await this.balance(book, asOf, query)),
      items: page.items.map(({ time, type, reference, amount }) => ({
        time,
        type,
        reference,
        amount,
      })),
      next: page.next,
    };
  }

  /** Whole days, then whole minutes of the last day, and then the entries of the last minute. */
  private async balance(book: string, asOf: Instant, query: BookHistoryQuery): Promise<Amount> {
    const { currency } = query;
    let balance = 0n;
    let from: Instant | undefined;
    for (const spanMs of spansOf(book)) {
      const until = startOfSpan(asOf, spanMs);
      const bounds = { above: from === undefined ? undefined : from - 1, upTo: until - 1 };
      const range = { index: 'bySpan', equal: [book, currency, spanMs], ...bounds };
      balance += await sum(await this.readModels.all(bookTotals, range, query));
      from = until;
    }
    const rest = entries(book, currency, asOf, from);
    return balance + (await sum(await this.readModels.all(bookEntries, rest, query)));
  }
}

/** Anything but a book of the chart of accounts is not found. */
function bookNamed(name: string): Book {
  if (!/^((operator|transit)(:[\w.@-]+){1,2}|[a-z]+(:[\w.@-]+){2})$/.test(name)) fail(bookNotFound);
  const book = parseBook(name);
  const exists =
    !('kind' in book) ||
    (book.owner === 'member' && MEMBER_BOOKS.some((kind) => kind === book.kind)) ||
    meteringBookOf(name) !== undefined;
  return exists ? book : fail(bookNotFound);
}

/** Back from one time to another, both included. An age is longer than these bounds, so it equals neither. */
const entries = (
  book: string,
  currency: string,
  latest: Instant,
  earliest?: Instant,
): IndexRange => ({
  index: 'byBook',
  equal: [book, currency],
  above: newestFirst(latest),
  upTo: earliest === undefined ? undefined : newestFirst(earliest - 1),
});

async function sum(documents: AsyncIterable<{ amount: Decimal }>): Promise<Amount> {
  let total = 0n;
  for await (const { amount } of documents) total += parseDecimal(amount);
  return total;
}
