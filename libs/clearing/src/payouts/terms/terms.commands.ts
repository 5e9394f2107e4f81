import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Directory } from '#payments/members';
import { PAYOUTS } from '../stream.js';
import { memberBankOf, operatorBankOf } from './bank-details.js';
import { Banks } from './banks.js';
import { maskedReply } from './masking.js';
import { DEFAULT_LEAD_DAYS, MinimumPayoutSet, PaymentScheduleSet } from './terms.js';
import type {
  BankReply,
  MemberBankRequest,
  MinimumReply,
  OperatorBankRequest,
  ScheduleBody,
} from './terms.shapes.js';

export class SetOperatorBank extends Command<BankReply> {
  constructor(
    readonly context: Context,
    readonly request: OperatorBankRequest,
  ) {
    super();
  }
}

@CommandHandler(SetOperatorBank)
export class SetOperatorBankHandler implements ICommandHandler<SetOperatorBank> {
  constructor(private readonly banks: Banks) {}

  async execute({ context, request }: SetOperatorBank): Promise<BankReply> {
    const details = operatorBankOf(request);
    return maskedReply(details, await this.banks.set(context, undefined, details));
  }
}

/** With no `request`, it removes the member's details. */
export class SetMemberBank extends Command<BankReply | undefined> {
  constructor(
    readonly context: Context,
    readonly member: string,
    readonly request?: MemberBankRequest,
  ) {
    super();
  }
}

@CommandHandler(SetMemberBank)
export class SetMemberBankHandler implements ICommandHandler<SetMemberBank> {
  constructor(
    private readonly banks: Banks,
    private readonly directory: Directory,
  ) {}

  async execute({ context, member, request }: SetMemberBank): Promise<BankReply | undefined> {
    const holder = await this.directory.visibleMember(context, member);
    const details = request && memberBankOf(request, holder, context.now);
    const version = await this.banks.set(context, member, details);
    return details && maskedReply(details, version);
  }
}

export class SetMinimumPayout extends Command<MinimumReply> {
  constructor(
    readonly context: Context,
    readonly request: MinimumReply & { member: string },
  ) {
    super();
  }
}

@CommandHandler(SetMinimumPayout)
export class SetMinimumPayoutHandler implements ICommandHandler<SetMinimumPayout> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
  ) {}

  async execute({ context, request }: SetMinimumPayout): Promise<MinimumReply> {
    const { id: member } = await this.directory.visibleMember(context, request.member);
    const minimum = { currency: request.currency, amount: normalizeDecimal(request.amount) };
    await this.ledger.execute({
      name: 'SetMinimumPayout',
      stream: PAYOUTS,
      context,
      request,
      decide: () => MinimumPayoutSet({ member, ...minimum }),
    });
    return minimum;
  }
}

export class SetPaymentSchedule extends Command<ScheduleBody> {
  constructor(
    readonly context: Context,
    readonly request: ScheduleBody,
  ) {
    super();
  }
}

@CommandHandler(SetPaymentSchedule)
export class SetPaymentScheduleHandler implements ICommandHandler<SetPaymentSchedule> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetPaymentSchedule): Promise<ScheduleBody> {
    const { afterEachSettlement, leadDays = DEFAULT_LEAD_DAYS } = request;
    const { data } = await this.ledger.execute({
      name: 'SetPaymentSchedule',
      stream: PAYOUTS,
      context,
      request,
      decide: () => PaymentScheduleSet({ afterEachSettlement, leadDays }),
    });
    return data;
  }
}
