import type { IQueryHandler } from '@nestjs/cqrs';
import { Currency, ListOf, Money, Name, PagedQuery, QueryEndpoint } from '#api/http';
import { type Context, Ledger, maySee } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import { type List, mapList, pageOfMap, ReadModels } from '#kernel/projections';
import { trialBalance } from '#payments/accounts';
import { NETWORK } from '#payments/members';
import { tokensSlice } from './token.js';
import { tokenReport } from './tokens.replies.js';

export class TokenSummaryReply {
  @Name('The token') code!: string;
  @Name('Its vendor') vendor!: string;
  @Money('What one costs') price!: Decimal;
  @Currency('The currency of that') priceCurrency!: string;
  @Money('Bought and granted') issued!: Decimal;
  @Money('On orders and commissions') spent!: Decimal;
  @Money("In customers' accounts, and on the way between them") outstanding!: Decimal;
}

export class ListTokens extends PagedQuery<List<TokenSummaryReply>> {
  context!: Context;
}

@QueryEndpoint(ListTokens, 'GET /v1/currencies', {
  summary: "A vendor's tokens, or for the operator all, and how many are in use",
  callers: ['operator', 'seller'],
  reply: ListOf(TokenSummaryReply),
})
export class ListTokensHandler implements IQueryHandler<ListTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, ...paging }: ListTokens): Promise<List<TokenSummaryReply>> {
    const all = await this.ledger.read(NETWORK, (stream) => stream.state(tokensSlice));
    const visible = new Map([...all].filter(([, { vendor }]) => maySee(context, vendor)));
    const page = pageOfMap(visible, paging);
    const codes = page.items.map(({ code }) => code);
    const totals = await this.readModels.getMany(trialBalance, codes, paging);
    return mapList(page, ({ code, vendor, price }) => ({
      ...tokenReport(code, totals.get(code)),
      vendor,
      price: price.amount,
      priceCurrency: price.currency,
    }));
  }
}
