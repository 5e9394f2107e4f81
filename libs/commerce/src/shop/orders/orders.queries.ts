import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import {
  accountStream,
  available,
  fail,
  Identity,
  isProblem,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { formatDecimal, parseDecimal } from '#kernel/money';
import { type List, mapList, ReadModels, type Walk } from '#kernel/projections';
import { Directory, memberNotFound } from '#payments/members';
import { tokenAccount } from '../tokens/token.js';
import { AuthorizationCodes } from './authorization-codes.js';
import { entitlementOf } from './order.js';
import { entitlementNotFound, priceBasket } from './ordering.js';
import { entitlements, orders } from './orders.projection.js';
import type {
  ByAccountQuery,
  EntitlementReply,
  OrderSummaryReply,
  PublicKeyReply,
  QuoteReply,
  QuoteRequest,
} from './orders.shapes.js';
import { QUOTE_MS, Quotes } from './quotes.js';
import { productsOn, stockNeeded, Stockroom } from './stock-reservations.js';

export class QuoteOrder extends Query<QuoteReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: QuoteRequest,
  ) {
    super();
  }
}

@QueryHandler(QuoteOrder)
export class QuoteOrderHandler implements IQueryHandler<QuoteOrder> {
  constructor(
    private readonly ledger: Ledger,
    private readonly stockroom: Stockroom,
    private readonly quotes: Quotes,
  ) {}

  async execute({ context: { member: vendor, now }, request }: QuoteOrder): Promise<QuoteReply> {
    const shelves = await this.stockroom.shelvesFor(vendor, request.lines);
    const basket = { wanted: request.lines, products: productsOn(shelves), newIds: [] };
    const { account, total, lines } = await this.ledger.read(
      accountStream(request.account),
      (stream) => {
        const payer = tokenAccount(stream, vendor);
        if (isProblem(payer)) return fail(payer);
        const priced = priceBasket(stream, payer, basket, now);
        return isProblem(priced) ? fail(priced) : { ...priced, account: payer };
      },
    );
    const gaps = [
      0n,
      total - available(account),
      parseDecimal(account.activeFrom ?? '0') - account.balance,
    ];
    return {
      required: formatDecimal(total),
      available: formatDecimal(available(account)),
      shortfall: formatDecimal(gaps.reduce((a, b) => (a > b ? a : b))),
      inStock: [...stockNeeded(request.lines, shelves)].every(
        ([id, quantity]) => quantity <= (shelves.get(id)?.stock ?? 0),
      ),
      lines,
      quote: this.quotes.make(
        request,
        basket.products,
        lines.map(({ price }) => price),
        now + QUOTE_MS,
      ),
      expiresAt: timeOf(now + QUOTE_MS),
    };
  }
}

const walkOf = ({ member }: MemberContext, { account }: ByAccountQuery): Walk =>
  account === undefined
    ? { index: 'byVendor', equal: [member] }
    : { index: 'byAccount', equal: [member, account] };

export class ListOrders extends Query<List<OrderSummaryReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: ByAccountQuery,
  ) {
    super();
  }
}

@QueryHandler(ListOrders)
export class ListOrdersHandler implements IQueryHandler<ListOrders> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, query }: ListOrders): Promise<List<OrderSummaryReply>> {
    const page = await this.readModels.page(orders, walkOf(context, query), query);
    return mapList(page, ({ id, time, account, currency, total, lines }) => ({
      id,
      time,
      account,
      currency,
      total,
      lines,
    }));
  }
}

export class ListEntitlements extends Query<List<EntitlementReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: ByAccountQuery,
  ) {
    super();
  }
}

@QueryHandler(ListEntitlements)
export class ListEntitlementsHandler implements IQueryHandler<ListEntitlements> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, query }: ListEntitlements): Promise<List<EntitlementReply>> {
    return mapList(
      await this.readModels.page(entitlements, walkOf(context, query), query),
      (each) => this.codes.reply(each),
    );
  }
}

export class GetEntitlement extends Query<EntitlementReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(GetEntitlement)
export class GetEntitlementHandler implements IQueryHandler<GetEntitlement> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ context, id }: GetEntitlement): Promise<EntitlementReply> {
    const name = accountStream(this.identity.accountOf(id) ?? fail(entitlementNotFound));
    const entitlement = await this.ledger.read(name, (stream) => entitlementOf(stream, id));
    return entitlement?.vendor === context.member
      ? this.codes.reply(entitlement)
      : fail(entitlementNotFound);
  }
}

export class GetPublicKey extends Query<PublicKeyReply> {
  constructor(readonly vendor: string) {
    super();
  }
}

@QueryHandler(GetPublicKey)
export class GetPublicKeyHandler implements IQueryHandler<GetPublicKey> {
  constructor(
    private readonly directory: Directory,
    private readonly codes: AuthorizationCodes,
  ) {}

  async execute({ vendor }: GetPublicKey): Promise<PublicKeyReply> {
    const isSeller = (await this.directory.current()).members.get(vendor)?.roles.includes('seller');
    return isSeller ? { vendor, publicKey: this.codes.publicKeyOf(vendor) } : fail(memberNotFound);
  }
}
