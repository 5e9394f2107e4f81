import type { IQueryHandler } from '@nestjs/cqrs';
import { ItemQuery, QueryEndpoint } from '#api/http';
import { fail, problem } from '#kernel/ledger';
import { Directory } from './directory.js';
import { tariffReply } from './terms.replies.js';
import { TariffPath, TariffReply } from './terms.shapes.js';

const tariffNotFound = problem('tariff_not_found', 404, 'This currency has no tariff.');

export class GetTariff extends ItemQuery<TariffReply> {
  currency!: string;
}

@QueryEndpoint(GetTariff, 'GET /v1/tariffs/:currency', {
  summary: "Get a currency's tariff",
  callers: ['operator', 'member'],
  reply: TariffReply,
  params: TariffPath,
})
export class GetTariffHandler implements IQueryHandler<GetTariff> {
  constructor(private readonly directory: Directory) {}

  async execute({ currency }: GetTariff): Promise<TariffReply> {
    return tariffReply(
      (await this.directory.current()).tariffs.get(currency) ?? fail(tariffNotFound),
    );
  }
}
