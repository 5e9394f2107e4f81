import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, NestedList, Text } from '#api/http';
import {
  accountStream,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
  ProblemError,
  type StreamView,
} from '#kernel/ledger';
import { tokenAccount } from '../tokens/token.js';
import { AuthorizationCodes } from './authorization-codes.js';
import { placeOrder } from './ordering.js';
import { EntitlementReply, OrderSummaryReply, QuoteRequest } from './orders.shapes.js';
import { Quotes } from './quotes.js';
import { productsOn, stockNeeded, StockReservations } from './stock-reservations.js';

export class OrderReply extends OrderSummaryReply {
  @NestedList('One for each line', EntitlementReply) entitlements!: EntitlementReply[];
}

export class PlaceOrder extends IntersectionType(Command<OrderReply>, QuoteRequest) {
  context!: MemberContext;
  @Text('A quote for these lines, whose prices then hold', { maxLength: 4096, optional: true })
  quote?: string;
}

@CommandEndpoint(PlaceOrder, 'POST /v1/orders', {
  summary: 'Buy, rent, extend or convert, all or nothing',
  callers: ['seller'],
  reply: OrderReply,
  creates: true,
})
export class PlaceOrderHandler implements ICommandHandler<PlaceOrder> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly stock: StockReservations,
    private readonly quotes: Quotes,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, ...request }: PlaceOrder): Promise<OrderReply> {
    const { member: vendor, now } = context;
    const { account, lines, quote } = request;
    const command = { name: 'PlaceOrder', stream: accountStream(account), context, request };
    // A retry has the same id, and so finds the stock that its first try reserved.
    const mark = this.identity.markOf(command);
    const id = this.identity.mint('ord', account, mark && mark.key + mark.fingerprint);
    const stocked = await this.stock.productsFor(vendor, lines);
    const basket = {
      wanted: lines,
      products: productsOn(stocked),
      newIds: lines.map(() => this.identity.mint('ent', account)),
    };
    const prices =
      quote === undefined ? undefined : this.quotes.pricesIn(quote, request, basket.products, now);
    const decide = (stream: StreamView) => {
      const payer = tokenAccount(stream, vendor);
      if (isProblem(payer)) return payer;
      return prices && isProblem(prices)
        ? prices
        : placeOrder(stream, payer, id, { ...basket, prices }, now);
    };

    // An order that would fail anyway must not keep stock from another, even for a moment.
    const needed = Array.from(stockNeeded(lines, stocked), ([product, quantity]) => ({
      order: id,
      account,
      vendor,
      product,
      quantity,
    }));
    const trial =
      needed.length > 0
        ? (context.barred ?? (await this.ledger.read(command.stream, decide)))
        : undefined;
    const reserved = trial && isProblem(trial) ? [] : needed;
    const objection =
      trial && isProblem(trial) ? trial : await this.stock.reserve(reserved, context);

    const { data, time } = await this.ledger
      .execute({ ...command, decide: (stream) => objection ?? decide(stream) })
      .catch(async (error: unknown) => {
        // After a 503 the request may come again, and the reservations wait for it.
        if (error instanceof ProblemError && error.problem.status < 500)
          await this.stock.settle(reserved, context);
        throw error;
      });
    await this.stock.settle(reserved, context);
    const { currency, total } = data;
    return {
      id: data.id,
      time,
      account,
      currency,
      total,
      lines: data.lines,
      entitlements: data.entitlements.map((each) => this.codes.reply(each)),
    };
  }
}
