import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireUniqueIds } from '#api/http';
import { fail, invalidField, Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Tokens } from '../tokens/tokens.js';
import {
  addStock,
  createProduct,
  type Offer,
  productNotFound,
  ProductSet,
  productStream,
  shelfSlice,
} from './product.js';
import type { OfferBody, ProductBody, StockReply } from './products.shapes.js';

export class SetProduct extends Command<ProductBody> {
  constructor(
    readonly context: MemberContext,
    readonly request: ProductBody,
    readonly mode: 'create' | 'change',
  ) {
    super();
  }
}

@CommandHandler(SetProduct)
export class SetProductHandler implements ICommandHandler<SetProduct> {
  constructor(
    private readonly ledger: Ledger,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request, mode }: SetProduct): Promise<ProductBody> {
    const { id, name, currency, stock } = request;
    requireUniqueIds('offers', request.offers);
    const terms = { id, name, currency, offers: request.offers.map(offerFrom) };
    if (!(await this.tokens.find(context.member, currency)))
      fail(invalidField('currency', "must be one of the vendor's own tokens"));
    const product = { ...terms, vendor: context.member };
    await this.ledger.execute({
      name: 'SetProduct',
      stream: productStream(context.member, id),
      context,
      request,
      decide(stream) {
        if (mode === 'create') return createProduct(stream, product, stock);
        return stream.state(shelfSlice).product ? ProductSet(product) : productNotFound;
      },
    });
    return { ...terms, stock };
  }
}

function offerFrom(
  { id, kind, quantity, price, conversionPrice }: OfferBody,
  index: number,
): Offer {
  if ((kind === 'purchase') !== (quantity === undefined)) {
    fail(
      invalidField(
        `offers[${index}].quantity`,
        kind === 'purchase' ? 'is only for a rental' : 'is required for a rental',
      ),
    );
  }
  if (kind !== 'purchase' && conversionPrice !== undefined)
    fail(invalidField(`offers[${index}].conversionPrice`, 'is only for a purchase'));
  return {
    id,
    kind,
    quantity,
    price: normalizeDecimal(price),
    conversionPrice: conversionPrice && normalizeDecimal(conversionPrice),
  };
}

export class Restock extends Command<StockReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: { id: string; quantity: number },
  ) {
    super();
  }
}

@CommandHandler(Restock)
export class RestockHandler implements ICommandHandler<Restock> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: Restock): Promise<StockReply> {
    const { data } = await this.ledger.execute({
      name: 'Restock',
      stream: productStream(context.member, request.id),
      context,
      request,
      decide: (stream) => addStock(stream, request.quantity),
    });
    return { stock: data.stock };
  }
}
