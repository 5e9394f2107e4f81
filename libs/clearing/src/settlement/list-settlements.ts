import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { settlements } from './settlement.projection.js';
import { summary } from './settlement.replies.js';
import { SettlementSummaryReply } from './settlement.shapes.js';

export class ListSettlements extends PagedQuery<List<SettlementSummaryReply>> {}

@QueryEndpoint(ListSettlements, 'GET /v1/settlements', {
  summary: 'List the settlements, oldest first',
  callers: ['operator', 'member'],
  reply: ListOf(SettlementSummaryReply),
})
export class ListSettlementsHandler implements IQueryHandler<ListSettlements> {
  constructor(private readonly readModels: ReadModels) {}

  async execute(paging: ListSettlements): Promise<List<SettlementSummaryReply>> {
    return mapList(await this.readModels.page(settlements, { index: 'byNumber' }, paging), summary);
  }
}
