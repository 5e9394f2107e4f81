import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, fail, invalidField, Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { setServiceClass, withMember } from './membership.js';
import { LoginUrlSet, NETWORK, SitesSet, TariffSet } from './network.js';
import type { LoginUrlBody, ServiceClassReply, SitesBody, TariffReply } from './terms.shapes.js';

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

export class SetSites extends Command<SitesBody> {
  constructor(
    readonly context: MemberContext,
    readonly request: SitesBody,
  ) {
    super();
  }
}

@CommandHandler(SetSites)
export class SetSitesHandler implements ICommandHandler<SetSites> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetSites): Promise<SitesBody> {
    const origins = request.origins.map((text, index) => {
      const { origin, href } = new URL(text);
      return href === `${origin}/`
        ? origin
        : fail(invalidField(`origins[${index}]`, 'must have no path or query'));
    });
    await this.ledger.execute({
      name: 'SetSites',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, context.member, ({ id }) => SitesSet({ seller: id, origins })),
    });
    return { origins };
  }
}
