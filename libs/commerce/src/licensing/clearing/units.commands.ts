import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { NETWORK } from '#payments/members';
import { type MeterUnit, setMeterUnit } from './units.js';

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
