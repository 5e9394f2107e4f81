import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { chunksOf, type Context, fail, invalidField, memberInView } from '#kernel/ledger';
import { type Amount, formatDecimal, parseDecimal } from '#kernel/money';
import { type IndexRange, ReadModels } from '#kernel/projections';
import { accounts, Customers } from '#payments/accounts';
import { Directory } from '#payments/members';
import { type CustomerLine, customerLines } from './billing.projection.js';
import type { BilledCustomer, BilledLineReply, BillingQuery } from './billing.shapes.js';

const CUSTOMERS_AT_ONCE = 25;

export interface Bill extends BilledCustomer {
  readonly lines: AsyncIterable<BilledLineReply>;
}

export interface HomesBills {
  readonly home: string;
  readonly customers: AsyncIterable<Bill>;
}

/** A stretch of the log, or of time. */
export interface Span extends Pick<IndexRange, 'above' | 'upTo'> {
  readonly of: 'log' | 'time';
}

/** Groups a home's lines by customer. It holds a total for each, but never the lines. */
@Injectable()
export class Bills {
  constructor(
    private readonly readModels: ReadModels,
    private readonly customers: Customers,
    private readonly directory: Directory,
  ) {}

  /** All that can fail does so here, before a byte of the file is sent. */
  async within(
    context: Context,
    { member, account, stale }: BillingQuery,
    { of, ...bounds }: Span,
  ): Promise<HomesBills> {
    const home = memberInView(context, member) ?? fail(invalidField('member', 'is required'));
    const range = (key: 'Home' | 'Account', value: string) => ({
      index: `by${key}${of === 'time' ? 'AndTime' : ''}`,
      equal: [value],
      ...bounds,
    });

    const totals = new Map<string, Amount>();
    // Lines that arrive while the file is written are left out, so that each total is that of its lines.
    // So are those whose account may not be projected yet.
    const reaches = [
      await this.readModels.reach(customerLines, { stale }),
      await this.readModels.reach(accounts, { stale }),
    ];
    const seen = Math.min(...reaches);
    const first = account === undefined ? range('Home', home) : range('Account', account);
    for await (const line of await this.readModels.all(customerLines, first, { stale: true })) {
      if (line.home === home && line.sequence <= seen)
        totals.set(line.account, (totals.get(line.account) ?? 0n) + parseDecimal(line.amount));
    }
    const { members } = await this.directory.recent();
    const { readModels, customers } = this;

    async function* linesOf(id: string): AsyncGenerator<BilledLineReply> {
      for await (const line of await readModels.all<CustomerLine>(
        customerLines,
        range('Account', id),
        { stale: true },
      )) {
        const { time, type, reference, seller, resource, amount } = line;
        if (line.sequence <= seen)
          yield {
            time,
            type,
            reference,
            seller,
            sellerName: seller && members.get(seller)?.name,
            resource,
            amount,
          };
      }
    }
    async function* bills(): AsyncGenerator<Bill> {
      const sorted = [...totals].sort(([a], [b]) => (a < b ? -1 : 1));
      for (const some of chunksOf(sorted, CUSTOMERS_AT_ONCE)) {
        const found = await readModels.getMany(
          accounts,
          some.map(([id]) => id),
          { stale: true },
        );
        const billed = some.map(([id, total]) => {
          const terms = found.get(id);
          if (!terms) throw new Error(`The accounts projection lacks ${id}`);
          return { ...terms, total };
        });
        const users =
          context.member === home
            ? await customers.usersOf(billed.map(({ customer }) => customer))
            : [];
        for (const [index, { account, currency, prepaid, total }] of billed.entries()) {
          const user = users[index];
          yield {
            account,
            user,
            currency,
            prepaid,
            total: formatDecimal(total),
            lines: linesOf(account),
          };
        }
        // Embedded stores answer at once and a fast reader never blocks, so nothing else would let requests in.
        await nextTurn();
      }
    }
    return { home, customers: bills() };
  }
}
