import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, requireUniqueIds, Route } from '#api/http';
import { fail, invalidField, Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Tokens } from '../tokens/tokens.js';
import {
  createProduct,
  type Offer,
  productNotFound,
  ProductSet,
  productSlice,
  productStream,
} from './product.js';
import { OfferBody, ProductBody, ProductTermsRequest } from './products.shapes.js';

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
        return stream.state(productSlice).product ? ProductSet(product) : productNotFound;
      },
    });
    return { ...terms, stock };
  }
}

@Controller()
export class SetProductController extends BusController {
  @Route('POST /v1/products', {
    summary: 'Put a product on sale',
    callers: ['seller'],
    reply: ProductBody,
    creates: true,
  })
  createProduct(@Caller() context: MemberContext, @Body() request: ProductBody) {
    return this.commands.execute(new SetProduct(context, request, 'create'));
  }

  @Route('PUT /v1/products/:id', {
    summary: "Replace a product's name and offers. Its stock stays.",
    callers: ['seller'],
  })
  async changeProduct(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() terms: ProductTermsRequest,
  ) {
    await this.commands.execute(new SetProduct(context, { ...terms, id }, 'change'));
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
