import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Flag, Money, Name, OPTIONAL, Text } from '#api/http';
import { accountStream, Ledger, type MemberContext, openAccount } from '#kernel/ledger';
import { type Decimal, normalizeDecimal } from '#kernel/money';
import { AccountReply } from './accounts.shapes.js';
import { Currencies } from './currencies.js';
import { Customers } from './customers.js';

export class OpenAccount extends Command<AccountReply> {
  context!: MemberContext;
  @Text("The home's own id for the user. No seller sees it, and it is not in the log.")
  user!: string;
  @Name(
    "An ISO 4217 code, a meter unit or one of the home's own tokens. A user has one account in each.",
  )
  currency!: string;
  @Flag('A prepaid account never goes below zero') prepaid!: boolean;
  @Money('No top-up or transfer may take the balance above it', OPTIONAL) balanceLimit?: Decimal;
}

@CommandEndpoint(OpenAccount, 'POST /v1/accounts', {
  summary: "Open a user's account",
  callers: ['home'],
  reply: AccountReply,
  creates: true,
})
export class OpenAccountHandler implements ICommandHandler<OpenAccount> {
  constructor(
    private readonly ledger: Ledger,
    private readonly customers: Customers,
    private readonly currencies: Currencies,
  ) {}

  async execute({ context, ...request }: OpenAccount): Promise<AccountReply> {
    const { user, currency, prepaid } = request;
    const balanceLimit = request.balanceLimit && normalizeDecimal(request.balanceLimit);
    const { activeFrom, welcome } = await this.currencies.openingOf({
      ...request,
      home: context.member,
    });
    const names = await this.customers.register(context.member, user, currency);
    const terms = { ...names, prepaid, balanceLimit, activeFrom };
    await this.ledger.execute({
      name: 'OpenAccount',
      stream: accountStream(terms.account),
      context,
      request,
      decide: (stream) => openAccount(stream, terms, welcome?.(terms)),
    });
    return { id: terms.account, home: terms.home, user, currency, prepaid, balanceLimit };
  }
}
