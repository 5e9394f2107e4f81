import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, fail } from '#kernel/ledger';
import {
  fieldsOf,
  type Freshness,
  type List,
  mapList,
  type Paging,
  ReadModels,
} from '#kernel/projections';
import { settlementNotFound, settlementNumber } from './periods.js';
import type { Completion } from './settlement.js';
import { settlements, statements } from './settlement.projection.js';
import type {
  SettlementReply,
  SettlementSummaryReply,
  StatementReply,
} from './settlement.shapes.js';

export class ListSettlements extends Query<List<SettlementSummaryReply>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListSettlements)
export class ListSettlementsHandler implements IQueryHandler<ListSettlements> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ paging }: ListSettlements): Promise<List<SettlementSummaryReply>> {
    return mapList(await this.readModels.page(settlements, { index: 'byNumber' }, paging), summary);
  }
}

export class GetSettlement extends Query<SettlementReply> {
  constructor(
    readonly context: Context,
    readonly id: string,
    readonly freshness: Freshness = {},
  ) {
    super();
  }
}

@QueryHandler(GetSettlement)
export class GetSettlementHandler implements IQueryHandler<GetSettlement> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context: { member }, id, freshness }: GetSettlement): Promise<SettlementReply> {
    const number = settlementNumber(id);
    const completion =
      (await this.readModels.get(settlements, id, freshness)) ?? fail(settlementNotFound);
    const walk =
      member === undefined
        ? { index: 'bySettlement', equal: [number] }
        : { index: 'byMember', equal: [member, number] };
    const visible: StatementReply[] = [];
    for await (const document of await this.readModels.all(statements, walk, freshness)) {
      const { settlement, ...statement } = fieldsOf(document);
      visible.push(statement);
    }
    const operator = member === undefined ? [...completion.operator] : undefined;
    return { ...summary(completion), statements: visible, operator };
  }
}

function summary({ settlement, closedAt }: Completion): SettlementSummaryReply {
  return { id: String(settlement), closedAt };
}
