import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { type List, pageOfMap, type Paging } from '#kernel/projections';
import { Directory } from '#payments/members';
import { PAYOUTS } from '../stream.js';
import { Banks } from './banks.js';
import { termsSlice } from './terms.js';
import type { BankReply, MinimumReply, ScheduleBody } from './terms.shapes.js';

/** With no `member`, the operator's own. */
export class GetBank extends Query<BankReply> {
  constructor(
    readonly context: Context,
    readonly member?: string,
  ) {
    super();
  }
}

@QueryHandler(GetBank)
export class GetBankHandler implements IQueryHandler<GetBank> {
  constructor(
    private readonly banks: Banks,
    private readonly directory: Directory,
  ) {}

  async execute({ context, member }: GetBank): Promise<BankReply> {
    if (member !== undefined) await this.directory.visibleMember(context, member);
    return this.banks.masked(member);
  }
}

export class ListMinimumPayouts extends Query<List<MinimumReply>> {
  constructor(
    readonly context: Context,
    readonly member: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListMinimumPayouts)
export class ListMinimumPayoutsHandler implements IQueryHandler<ListMinimumPayouts> {
  constructor(
    private readonly ledger: Ledger,
    private readonly directory: Directory,
  ) {}

  async execute({ context, member, paging }: ListMinimumPayouts): Promise<List<MinimumReply>> {
    await this.directory.visibleMember(context, member);
    const { minimums } = await this.ledger.read(PAYOUTS, (stream) => stream.state(termsSlice));
    const replies = new Map<string, MinimumReply>();
    for (const [currency, amount] of minimums.get(member) ?? []) {
      if (amount > 0n) replies.set(currency, { currency, amount: formatDecimal(amount) });
    }
    return pageOfMap(replies, paging);
  }
}

export class GetPaymentSchedule extends Query<ScheduleBody> {}

@QueryHandler(GetPaymentSchedule)
export class GetPaymentScheduleHandler implements IQueryHandler<GetPaymentSchedule> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<ScheduleBody> {
    return this.ledger.read(PAYOUTS, (stream) => stream.state(termsSlice).schedule);
  }
}
