import type { IQueryHandler } from '@nestjs/cqrs';
import { ListOf, PagedQuery, QueryEndpoint } from '#api/http';
import { type List, pageOfMap } from '#kernel/projections';
import { MeterUnits } from './meter-units.js';
import type { MeterUnit } from './units.js';
import { MeterUnitReply } from './units.shapes.js';

export class ListMeterUnits extends PagedQuery<List<MeterUnit>> {}

@QueryEndpoint(ListMeterUnits, 'GET /v1/meter-units', {
  summary: 'List the meter units',
  callers: ['operator', 'member'],
  reply: ListOf(MeterUnitReply),
})
export class ListMeterUnitsHandler implements IQueryHandler<ListMeterUnits> {
  constructor(private readonly units: MeterUnits) {}

  async execute(paging: ListMeterUnits): Promise<List<MeterUnit>> {
    return pageOfMap(await this.units.all(), paging);
  }
}
