import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type List, mapList, pageOfMap } from '#kernel/projections';
import { Directory } from './directory.js';
import { tariffReply } from './terms.replies.js';
import { TariffReply } from './terms.shapes.js';

export class ListTariffs extends PagedQuery<List<TariffReply>> {}

@QueryEndpoint(ListTariffs, 'GET /v1/tariffs', {
  summary: 'The tariff of every currency',
  callers: ['operator', 'member'],
  reply: ListOf(TariffReply),
})
export class ListTariffsHandler implements IQueryHandler<ListTariffs> {
  constructor(private readonly directory: Directory) {}

  async execute(paging: ListTariffs): Promise<List<TariffReply>> {
    return mapList(pageOfMap((await this.directory.current()).tariffs, paging), tariffReply);
  }
}
