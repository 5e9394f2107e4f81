import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Route } from '#api/http';
import type { Context } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { memberBankOf } from './bank-details.js';
import { Banks } from './banks.js';
import { maskedReply } from './masking.js';
import { BankReply, MemberBankRequest } from './terms.shapes.js';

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

@Controller()
export class SetMemberBankController extends BusController {
  // Not for the member itself: a stolen API key must not be enough to redirect its money.
  @Route('PUT /v1/members/:id/bank', {
    summary: "Replace a member's bank details",
    callers: ['operator'],
    reply: BankReply,
  })
  setMemberBank(
    @Caller() context: Context,
    @Param('id') id: string,
    @Body() request: MemberBankRequest,
  ) {
    return this.commands.execute(new SetMemberBank(context, id, request));
  }

  @Route('DELETE /v1/members/:id/bank', {
    summary: "Remove a member's bank details, so that later runs leave it unpaid",
    callers: ['operator'],
  })
  removeMemberBank(@Caller() context: Context, @Param('id') id: string) {
    return this.commands.execute(new SetMemberBank(context, id));
  }
}
