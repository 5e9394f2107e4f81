import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  fail,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
  ProblemError,
  type StreamView,
} from '#kernel/ledger';
import { tokenAccount } from '../tokens/token.js';
import { AuthorizationCodes } from './authorization-codes.js';
import { entitlementOf } from './order.js';
import { entitlementNotFound, placeOrder, useEntitlement } from './ordering.js';
import type { EntitlementReply, OrderReply, OrderRequest } from './orders.shapes.js';
import { Quotes } from './quotes.js';
import { productsOn, stockNeeded, Stockroom } from './stock-reservations.js';

export class PlaceOrder extends Command<OrderReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: OrderRequest,
  ) {
    super();
  }
}

@CommandHandler(PlaceOrder)
export class PlaceOrderHandler implements ICommandHandler<PlaceOrder> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly stockroom: Stockroom,
    private readonly quotes: Quotes,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, request }: PlaceOrder): Promise<OrderReply> {
    const { member: vendor, now } = context;
    const { account, lines, quote } = request;
    const command = { name: 'PlaceOrder', stream: accountStream(account), context, request };
    // A retry has the same id, and so finds the stock that its first try reserved.
    const mark = this.identity.markOf(command);
    const id = this.identity.mint('ord', account, mark && mark.key + mark.fingerprint);
    const shelves = await this.stockroom.shelvesFor(vendor, lines);
    const basket = {
      wanted: lines,
      products: productsOn(shelves),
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
    const needed = Array.from(stockNeeded(lines, shelves), ([product, quantity]) => ({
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
      trial && isProblem(trial) ? trial : await this.stockroom.reserve(reserved, context);

    const { data, time } = await this.ledger
      .execute({ ...command, decide: (stream) => objection ?? decide(stream) })
      .catch(async (error: unknown) => {
        // After a 503 the request may come again, and the reservations wait for it.
        if (error instanceof ProblemError && error.problem.status < 500)
          await this.stockroom.settle(reserved, context);
        throw error;
      });
    await this.stockroom.settle(reserved, context);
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

export class UseEntitlement extends Command<EntitlementReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; quantity: number },
  ) {
    super();
  }
}

@CommandHandler(UseEntitlement)
export class UseEntitlementHandler implements ICommandHandler<UseEntitlement> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, request }: UseEntitlement): Promise<EntitlementReply> {
    const { data } = await this.ledger.execute({
      name: 'UseEntitlement',
      stream: accountStream(this.identity.accountOf(request.id) ?? fail(entitlementNotFound)),
      context,
      request,
      decide(stream) {
        const entitlement = entitlementOf(stream, request.id);
        return entitlement?.vendor === context.member
          ? useEntitlement(entitlement, request.quantity, context.now)
          : entitlementNotFound;
      },
    });
    return this.codes.reply(data.entitlement);
  }
}
