import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger, type MemberContext } from '#ledger';
import { normalizeDecimal } from '#money';
import { setServiceClass, withMember } from './membership.js';
import { LoginUrlSet, NETWORK, TariffSet } from './network.js';
import type { LoginUrlBody, ServiceClassReply, TariffReply } from './terms.shapes.js';

export class SetTariff extends Command<TariffReply> {
  constructor(
    readonly context: Context,
    readonly request: TariffReply,
  ) {
    super();
  }
}

@CommandHandler(SetTariff)
export class SetTariffHandler implements ICommandHandler<SetTariff> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetTariff): Promise<TariffReply> {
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

export class SetServiceClass extends Command<ServiceClassReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ServiceClassReply,
  ) {
    super();
  }
}

@CommandHandler(SetServiceClass)
export class SetServiceClassHandler implements ICommandHandler<SetServiceClass> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetServiceClass): Promise<ServiceClassReply> {
    const { name, currency, sessionSeconds } = request;
    const terms = { name, currency, markup: normalizeDecimal(request.markup), sessionSeconds };
    await this.ledger.execute({
      name: 'SetServiceClass',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, (home) =>
          setServiceClass(home, { home: home.id, ...terms }),
        ),
    });
    return terms;
  }
}

export class SetLoginUrl extends Command<LoginUrlBody> {
  constructor(
    readonly context: MemberContext,
    readonly request: LoginUrlBody,
  ) {
    super();
  }
}

@CommandHandler(SetLoginUrl)
export class SetLoginUrlHandler implements ICommandHandler<SetLoginUrl> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetLoginUrl): Promise<LoginUrlBody> {
    const url = new URL(request.url).href;
    await this.ledger.execute({
      name: 'SetLoginUrl',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, (home) => LoginUrlSet({ home: home.id, url })),
    });
    return { url };
  }
}
