import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { tokenReport, tokensSlice } from '#commerce/shop';
import { type Context, fail, Ledger, maySee, timeOf } from '#kernel/ledger';
import { type List, mapList, pageOfMap, type Paging, ReadModels } from '#kernel/projections';
import { trialBalance } from '#payments/accounts';
import {
  Directory,
  memberNotFound,
  NETWORK,
  type TariffReply,
  tariffReply,
} from '#payments/members';
import type { CallerReply, TokenSummaryReply } from './lookups.shapes.js';

export class GetCaller extends Query<CallerReply> {
  constructor(readonly context: Context) {
    super();
  }
}

@QueryHandler(GetCaller)
export class GetCallerHandler implements IQueryHandler<GetCaller> {
  constructor(private readonly directory: Directory) {}

  async execute({ context: { member, now } }: GetCaller): Promise<CallerReply> {
    if (member === undefined) return { time: timeOf(now) };
    const { members } = await this.directory.current();
    const { id, name, roles, suspended } = members.get(member) ?? fail(memberNotFound);
    return { member: { id, name, roles, suspended }, time: timeOf(now) };
  }
}

export class ListTariffs extends Query<List<TariffReply>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListTariffs)
export class ListTariffsHandler implements IQueryHandler<ListTariffs> {
  constructor(private readonly directory: Directory) {}

  async execute({ paging }: ListTariffs): Promise<List<TariffReply>> {
    return mapList(pageOfMap((await this.directory.current()).tariffs, paging), tariffReply);
  }
}

export class ListTokens extends Query<List<TokenSummaryReply>> {
  constructor(
    readonly context: Context,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListTokens)
export class ListTokensHandler implements IQueryHandler<ListTokens> {
  constructor(
    private readonly ledger: Ledger,
    private readonly readModels: ReadModels,
  ) {}

  async execute({ context, paging }: ListTokens): Promise<List<TokenSummaryReply>> {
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
