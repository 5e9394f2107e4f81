import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import type { Context } from '#kernel/ledger';
import { operatorBankOf } from './bank-details.js';
import { Banks } from './banks.js';
import { maskedReply } from './masking.js';
import { BankReply, OperatorBankRequest } from './terms.shapes.js';

export class SetOperatorBank extends IntersectionType(Command<BankReply>, OperatorBankRequest) {
  context!: Context;
}

@CommandEndpoint(SetOperatorBank, 'PUT /v1/operator/bank', {
  summary: "Replace the operator's bank details",
  callers: ['operator'],
  reply: BankReply,
})
export class SetOperatorBankHandler implements ICommandHandler<SetOperatorBank> {
  constructor(private readonly banks: Banks) {}

  async execute({ context, ...request }: SetOperatorBank): Promise<BankReply> {
    const details = operatorBankOf(request);
    return maskedReply(details, await this.banks.set(context, undefined, details));
  }
}
