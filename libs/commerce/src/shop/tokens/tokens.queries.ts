import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { accountStream, fail, isProblem, Ledger, type MemberContext } from '#kernel/ledger';
import { type Decimal, formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import { type Freshness, type List, mapList, ReadModels } from '#kernel/projections';
import { trialBalance } from '#payments/accounts';
import { customerSlice } from '../customers/customer.js';
import { cashPrice } from './pricing.js';
import { tokenNotFound } from './token.js';
import { Tokens } from './tokens.js';
import { tokenPurchases } from './tokens.projection.js';
import {
  purchaseReply,
  requireTokensOrPacks,
  type TokenBody,
  type TokenPurchaseReply,
  type TokenPurchasesQuery,
  type TokenQuoteReply,
  type TokenQuoteRequest,
  type TokenReportReply,
} from './tokens.shapes.js';

export class ListTokenPurchases extends Query<List<TokenPurchaseReply>> {
  constructor(
    readonly context: MemberContext,
    readonly query: TokenPurchasesQuery,
  ) {
    super();
  }
}

@QueryHandler(ListTokenPurchases)
export class ListTokenPurchasesHandler implements IQueryHandler<ListTokenPurchases> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({
    context: { member },
    query,
  }: ListTokenPurchases): Promise<List<TokenPurchaseReply>> {
    const walk =
      query.status === undefined
        ? { index: 'byVendor', equal: [member] }
        : { index: 'byStatus', equal: [member, query.status] };
    return mapList(await this.readModels.page(tokenPurchases, walk, query), (each) =>
      purchaseReply({ ...each, cost: { amount: each.cost, currency: each.costCurrency } }),
    );
  }
}

export class GetToken extends Query<TokenBody> {
  constructor(
    readonly context: MemberContext,
    readonly code: string,
  ) {
    super();
  }
}

@QueryHandler(GetToken)
export class GetTokenHandler implements IQueryHandler<GetToken> {
  constructor(private readonly tokens: Tokens) {}

  async execute({ context, code }: GetToken): Promise<TokenBody> {
    return (await this.tokens.find(context.member, code)) ?? fail(tokenNotFound);
  }
}

export class QuoteTokens extends Query<TokenQuoteReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: TokenQuoteRequest,
  ) {
    super();
  }
}

@QueryHandler(QuoteTokens)
export class QuoteTokensHandler implements IQueryHandler<QuoteTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, request }: QuoteTokens): Promise<TokenQuoteReply> {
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

export class GetTokenReport extends Query<TokenReportReply> {
  constructor(
    readonly context: MemberContext,
    readonly code: string,
    readonly freshness: Freshness,
  ) {
    super();
  }
}

/** A token has one vendor, so the trial balance of that currency is the vendor's report. */
@QueryHandler(GetTokenReport)
export class GetTokenReportHandler implements IQueryHandler<GetTokenReport> {
  constructor(
    private readonly readModels: ReadModels,
    private readonly tokens: Tokens,
  ) {}

  async execute({ context, code, freshness }: GetTokenReport): Promise<TokenReportReply> {
    if (!(await this.tokens.find(context.member, code))) fail(tokenNotFound);
    return tokenReport(code, await this.readModels.get(trialBalance, code, freshness));
  }
}

export function tokenReport(
  code: string,
  totals: Partial<Record<'funding' | 'spent' | 'customers' | 'transit', Decimal>> = {},
): TokenReportReply {
  const { funding = ZERO, spent = ZERO, customers = ZERO, transit = ZERO } = totals;
  return {
    code,
    issued: formatDecimal(-parseDecimal(funding)),
    spent,
    outstanding: formatDecimal(parseDecimal(customers) + parseDecimal(transit)),
  };
}
