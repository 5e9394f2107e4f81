import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Currency, Route, Text } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { Directory } from '#payments/members';
import { PAYOUTS } from '../stream.js';
import { MinimumPayoutSet } from './terms.js';
import { MinimumReply, MinimumRequest } from './terms.shapes.js';

export class MinimumPath {
  @Text('The member') id!: string;
  @Currency('The currency') currency!: string;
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

@Controller()
export class SetMinimumPayoutController extends BusController {
  @Route('PUT /v1/members/:id/minimum-payouts/:currency', {
    summary: "Set a member's minimum payout in a currency",
    callers: ['operator', 'member'],
    reply: MinimumReply,
  })
  setMinimumPayout(
    @Caller() context: Context,
    @Param() { id: member, currency }: MinimumPath,
    @Body() { amount }: MinimumRequest,
  ) {
    return this.commands.execute(new SetMinimumPayout(context, { member, currency, amount }));
  }
}
