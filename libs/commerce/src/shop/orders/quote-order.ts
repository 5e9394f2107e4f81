import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { Flag, Money, NestedList, QueryEndpoint, Text, Time } from '#api/http';
import {
  accountStream,
  available,
  fail,
  isProblem,
  Ledger,
  type MemberContext,
  timeOf,
} from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal } from '#kernel/money';
import { tokenAccount } from '../tokens/token.js';
import { priceBasket } from './ordering.js';
import { OrderLineReply, QuoteRequest } from './orders.shapes.js';
import { QUOTE_MS, Quotes } from './quotes.js';
import { productsOn, stockNeeded, StockReservations } from './stock-reservations.js';

export class QuoteReply {
  @Money('The tokens that the order takes') required!: Decimal;
  @Money('The tokens that the account can spend') available!: Decimal;
  @Money('How many more it needs, to pay and to be active') shortfall!: Decimal;
  @Flag('Whether the stock is there just now. A quote reserves none.') inStock!: boolean;
  @NestedList('In order', OrderLineReply) lines!: readonly OrderLineReply[];
  @Text('Send it with the order', { maxLength: 4096 }) quote!: string;
  @Time('Until when its prices hold') expiresAt!: string;
}

export class QuoteOrder extends IntersectionType(Query<QuoteReply>, QuoteRequest) {
  context!: MemberContext;
}

@QueryEndpoint(QuoteOrder, 'POST /v1/quotes', {
  summary: 'The tokens that an order needs, and any shortfall',
  callers: ['seller'],
  reply: QuoteReply,
})
export class QuoteOrderHandler implements IQueryHandler<QuoteOrder> {
  constructor(
    private readonly ledger: Ledger,
    private readonly stock: StockReservations,
    private readonly quotes: Quotes,
  ) {}

  async execute({ context: { member: vendor, now }, ...request }: QuoteOrder): Promise<QuoteReply> {
    const stocked = await this.stock.productsFor(vendor, request.lines);
    const basket = { wanted: request.lines, products: productsOn(stocked), newIds: [] };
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
      inStock: [...stockNeeded(request.lines, stocked)].every(
        ([id, quantity]) => quantity <= (stocked.get(id)?.stock ?? 0),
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
