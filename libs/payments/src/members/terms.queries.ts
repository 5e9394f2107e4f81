import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { fail, type MemberContext, problem } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { type List, mapList, pageOfMap, type Paging } from '#kernel/projections';
import { Directory } from './directory.js';
import { memberNotFound } from './membership.js';
import type { Tariff } from './network.js';
import type { ServiceClassReply, TariffReply } from './terms.shapes.js';

const tariffNotFound = problem('tariff_not_found', 404, 'This currency has no tariff.');

export class GetTariff extends Query<TariffReply> {
  constructor(readonly currency: string) {
    super();
  }
}

@QueryHandler(GetTariff)
export class GetTariffHandler implements IQueryHandler<GetTariff> {
  constructor(private readonly directory: Directory) {}

  async execute({ currency }: GetTariff): Promise<TariffReply> {
    return tariffReply(
      (await this.directory.current()).tariffs.get(currency) ?? fail(tariffNotFound),
    );
  }
}

export function tariffReply({ currency, ...tariff }: Tariff): TariffReply {
  return {
    currency,
    sellerFee: formatDecimal(tariff.sellerFee),
    homeFee: formatDecimal(tariff.homeFee),
    valueClasses: Object.fromEntries(
      Array.from(tariff.valueClasses, ([name, price]) => [name, formatDecimal(price)]),
    ),
  };
}

export class ListServiceClasses extends Query<List<ServiceClassReply>> {
  constructor(
    readonly context: MemberContext,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListServiceClasses)
export class ListServiceClassesHandler implements IQueryHandler<ListServiceClasses> {
  constructor(private readonly directory: Directory) {}

  async execute({ context, paging }: ListServiceClasses): Promise<List<ServiceClassReply>> {
    const member =
      (await this.directory.current()).members.get(context.member) ?? fail(memberNotFound);
    return mapList(pageOfMap(member.serviceClasses, paging), ({ home, ...terms }) => terms);
  }
}
