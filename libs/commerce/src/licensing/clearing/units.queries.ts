import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type List, pageOfMap, type Paging } from '#kernel/projections';
import { MeterUnits } from './meter-units.js';
import type { MeterUnit } from './units.js';

export class ListMeterUnits extends Query<List<MeterUnit>> {
  constructor(readonly paging: Paging) {
    super();
  }
}

@QueryHandler(ListMeterUnits)
export class ListMeterUnitsHandler implements IQueryHandler<ListMeterUnits> {
  constructor(private readonly units: MeterUnits) {}

  async execute({ paging }: ListMeterUnits): Promise<List<MeterUnit>> {
    return pageOfMap(await this.units.all(), paging);
  }
}
