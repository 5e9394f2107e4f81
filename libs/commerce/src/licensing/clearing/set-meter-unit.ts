import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint, Name } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { NETWORK } from '#payments/members';
import { type MeterUnit, setMeterUnit } from './units.js';
import { MeterUnitReply, MeterUnitRequest } from './units.shapes.js';

export class MeterUnitPath {
  @Name("Neither money's code nor a token's") code!: string;
}

export class SetMeterUnit extends IntersectionType(Command<MeterUnit>, MeterUnitRequest) {
  context!: Context;
  code!: string;
}

@CommandEndpoint(SetMeterUnit, 'PUT /v1/meter-units/:code', {
  summary: 'Define a meter unit, or change its cash rate',
  callers: ['operator'],
  reply: MeterUnitReply,
  params: MeterUnitPath,
})
export class SetMeterUnitHandler implements ICommandHandler<SetMeterUnit> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetMeterUnit): Promise<MeterUnit> {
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
