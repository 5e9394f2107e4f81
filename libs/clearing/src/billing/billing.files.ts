import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { csvFile } from '#api/http';
import type { BilledCustomer, BilledLineReply } from './billing.shapes.js';
import type { HomesBills } from './bills.js';

type Row = Partial<BilledCustomer & BilledLineReply>;

const COLUMNS = [
  'account',
  'user',
  'currency',
  'prepaid',
  'total',
  'time',
  'type',
  'reference',
  'seller',
  'sellerName',
  'resource',
  'amount',
] as const;

/** A customer's row has the `total`, and the rows of its lines each an `amount`, so a sum of either column is right. */
export function billsAsCsv(fileName: string, { customers }: HomesBills): StreamableFile {
  async function* rows(): AsyncGenerator<Row> {
    for await (const { lines, total, ...customer } of customers) {
      yield { ...customer, total, type: 'Total' };
      for await (const line of lines) yield { ...customer, ...line };
    }
  }
  return csvFile(fileName, COLUMNS, rows());
}

/** Written as it is read, since a period can have more lines than memory holds. */
export function billsAsJson({ home, customers }: HomesBills): StreamableFile {
  async function* text(): AsyncGenerator<string> {
    yield* withList({ home }, 'customers', customers, ({ lines, ...customer }) =>
      withList(customer, 'lines', lines, (line) => [JSON.stringify(line)]),
    );
  }
  return new StreamableFile(Readable.from(text(), { objectMode: false }), {
    type: 'application/json; charset=utf-8',
  });
}

/** An object with some fields, and then a list. */
async function* withList<Item>(
  fields: object,
  name: string,
  items: AsyncIterable<Item>,
  write: (item: Item) => AsyncIterable<string> | Iterable<string>,
): AsyncGenerator<string> {
  yield `${JSON.stringify(fields).slice(0, -1)},"${name}":[`;
  let separator = '';
  for await (const item of items) {
    yield separator;
    yield* write(item);
    separator = ',';
  }
  yield ']}';
}
