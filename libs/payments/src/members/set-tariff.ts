import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { NETWORK, TariffSet } from './network.js';
import { TariffPath, TariffReply, TariffRequest } from './terms.shapes.js';

export class SetTariff extends IntersectionType(Command<TariffReply>, TariffRequest) {
  context!: Context;
  currency!: string;
}

@CommandEndpoint(SetTariff, 'PUT /v1/tariffs/:currency', {
  summary: "Set a currency's fees and value classes",
  callers: ['operator'],
  reply: TariffReply,
  params: TariffPath,
})
export class SetTariffHandler implements ICommandHandler<SetTariff> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: SetTariff): Promise<TariffReply> {
    const prices = Object.entries(request.valueClasses);
    const fact = TariffSet({
      currency: request.currency,
      sellerFee: normalizeDecimal(request.sellerFee),
      homeFee: normalizeDecimal(request.homeFee),
      valueClasses: Object.fromEntries(
        prices.map(([name, price]) => [name, normalizeDecimal(price)]),
      ),
    });
    const command = { name: 'SetTariff', stream: NETWORK, context, request, decide: () => fact };
    return (await this.ledger.execute(command)).data;
  }
}
