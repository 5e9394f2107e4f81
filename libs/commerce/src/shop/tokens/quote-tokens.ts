import { type IQueryHandler, Query } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { QueryEndpoint } from '#api/http';
import { accountStream, fail, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { customerSlice } from '../customers/customer.js';
import { cashPrice } from './pricing.js';
import { Tokens } from './tokens.js';
import { requireTokensOrPacks, TokenQuoteReply, TokenQuoteRequest } from './tokens.shapes.js';

export class QuoteTokens extends IntersectionType(Query<TokenQuoteReply>, TokenQuoteRequest) {
  context!: MemberContext;
}

@QueryEndpoint(QuoteTokens, 'POST /v1/token-quotes', {
  summary: 'What some tokens would cost this customer in cash',
  callers: ['seller'],
  reply: TokenQuoteReply,
})
export class QuoteTokensHandler implements IQueryHandler<QuoteTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, ...request }: QuoteTokens): Promise<TokenQuoteReply> {
    requireTokensOrPacks(request);
    const { token } = await this.tokens.ofAccount(context.member, request.account);
    const { preferred } = await this.ledger.read(accountStream(request.account), (stream) =>
      stream.state(customerSlice),
    );
    const price = cashPrice(token, request, preferred);
    if (isProblem(price)) return fail(price);
    return {
      tokens: formatDecimal(price.tokens),
      cost: { amount: formatDecimal(price.cost), currency: token.price.currency },
    };
  }
}
