import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, ListOf, PageQuery, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { SetMeterUnit } from './units.commands.js';
import { ListMeterUnits } from './units.queries.js';
import { MeterUnitPath, MeterUnitReply, MeterUnitRequest } from './units.shapes.js';

@ApiTags('Licensing: meter units')
@Controller()
export class UnitsController extends BusController {
  @Route('PUT /v1/meter-units/:code', {
    summary: 'Define a meter unit, or change its cash rate',
    callers: ['operator'],
    reply: MeterUnitReply,
  })
  setMeterUnit(
    @Caller() context: Context,
    @Param() { code }: MeterUnitPath,
    @Body() { rate }: MeterUnitRequest,
  ) {
    return this.commands.execute(new SetMeterUnit(context, { code, rate }));
  }

  @Route('GET /v1/meter-units', {
    summary: 'List the meter units',
    callers: ['operator', 'member'],
    reply: ListOf(MeterUnitReply),
  })
  listMeterUnits(@Query() query: PageQuery) {
    return this.queries.execute(new ListMeterUnits(query));
  }
}
