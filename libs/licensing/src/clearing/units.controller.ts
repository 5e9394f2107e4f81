import { Body, Controller, Param, Query as QueryString } from '@nestjs/common';
import {
  Command,
  CommandHandler,
  type ICommandHandler,
  type IQueryHandler,
  Query,
  QueryHandler,
} from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  Currency,
  ListOf,
  Name,
  Nested,
  PageQuery,
  PositiveMoney,
  Route,
} from '#http';
import { type Context, Ledger } from '#ledger';
import { NETWORK } from '#members';
import { type Decimal, normalizeDecimal } from '#money';
import { type List, pageOfMap, type Paging } from '#projections';
import { type MeterUnit, MeterUnits, setMeterUnit } from './units.js';

export class CashRate {
  @PositiveMoney('The cash for one unit') amount!: Decimal;
  @Currency('Its currency') currency!: string;
}

export class MeterUnitRequest {
  @Nested('It applies to all that is cleared from now on', CashRate) rate!: CashRate;
}

export class MeterUnitPath {
  @Name("Neither money's code nor a token's") code!: string;
}

export class MeterUnitReply extends MeterUnitRequest {
  @Name('The unit') code!: string;
}

export class SetMeterUnit extends Command<MeterUnit> {
  constructor(
    readonly context: Context,
    readonly request: MeterUnit,
  ) {
    super();
  }
}

@CommandHandler(SetMeterUnit)
export class SetMeterUnitHandler implements ICommandHandler<SetMeterUnit> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetMeterUnit): Promise<MeterUnit> {
    const unit = {
      code: request.code,
      rate: { amount: normalizeDecimal(request.rate.amount), currency: request.rate.currency },
    };
    await this.ledger.execute({
      name: 'SetMeterUnit',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => setMeterUnit(stream, unit),
    });
    return unit;
  }
}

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
  listMeterUnits(@QueryString() query: PageQuery) {
    return this.queries.execute(new ListMeterUnits(query));
  }
}
