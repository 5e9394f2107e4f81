import { hash } from 'node:crypto';
import { Body, Controller } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import {
  BusController,
  Caller,
  Choice,
  Count,
  Money,
  Name,
  NestedList,
  OPTIONAL,
  Route,
  Text,
} from '#api/http';
import { chunksOf, type Context, fail, Ledger, type Step } from '#kernel/ledger';
import { type Decimal, formatDecimal } from '#kernel/money';
import { Vault } from '#stores/vault';
import { readReturnFile, type ReturnEntry } from '../files/return-file.js';
import { PART_SIZE, PAYOUTS } from '../stream.js';
import type { MemberBank } from '../terms/bank-details.js';
import { bankDetailsLost } from '../terms/banks.js';
import { applyReturn } from './marking.js';
import { type BankTransfer, lastChangeOf, ReturnFileReceived } from './payment.js';
import { type Finding, judge, type Outcome, OUTCOMES, paymentsNamedBy } from './return-matching.js';

export class ReturnEntryReply {
  @Count('The line of the file on which the entry is') line!: number;
  @Choice('What was done with it', OUTCOMES) outcome!: Outcome;
  @Text('The code of the return or the change, such as R03 or C01', OPTIONAL) code?: string;
  @Money('What the entry says, signed as a payment is') amount!: Decimal;
  @Text('The payment that it is about', OPTIONAL) payment?: string;
  @Name("That payment's member", OPTIONAL) member?: string;
  @Text('For people: what is left to do', OPTIONAL) detail?: string;
}

export class ReturnFileReply {
  @Count('Payments that this file returned') returned!: number;
  @Count('Entries that were not applied, and that somebody must look at') unresolved!: number;
  @NestedList('Every entry of the file', ReturnEntryReply) entries!: ReturnEntryReply[];
}

export class UploadReturnFile extends Command<ReturnFileReply> {
  constructor(
    readonly context: Context,
    readonly bytes: Buffer,
  ) {
    super();
  }
}

/**
 * A file can hold more returns than an append does. Each return therefore names its upload, so
 * that a repeat of the request finishes the work, and still gives the first answer.
 */
@CommandHandler(UploadReturnFile)
export class UploadReturnFileHandler implements ICommandHandler<UploadReturnFile> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
  ) {}

  async execute({ context, bytes }: UploadReturnFile): Promise<ReturnFileReply> {
    const findings = await this.examine(await readReturnFile(bytes));
    const { id: upload } = await this.ledger.execute({
      name: 'UploadReturnFile',
      stream: PAYOUTS,
      context,
      request: { file: hash('sha256', bytes) },
      decide: () => ReturnFileReceived({ entries: findings.length }),
    });

    const returns = findings.flatMap(({ entry, payment, unresolved }) =>
      payment && !unresolved ? [{ payment, reason: entry.addenda?.code }] : [],
    );
    for (const part of chunksOf(returns, PART_SIZE)) {
      const steps = part.map(
        ({ payment, reason }): Step =>
          (stream) =>
            applyReturn(stream, payment, { reason, upload }),
      );
      await this.ledger.ensure(PAYOUTS, context, ...steps);
    }
    const applied = await this.ledger.read(PAYOUTS, (stream) =>
      returns
        .map(({ payment }) => payment.id)
        .filter((id) => lastChangeOf(stream, id)?.upload === upload),
    );
    return reportOf(findings, new Set(applied));
  }

  private async examine(entries: readonly ReturnEntry[]): Promise<Finding[]> {
    const named = await this.ledger.read(PAYOUTS, (stream) =>
      entries.map((entry) => ({ entry, payments: paymentsNamedBy(stream, entry) })),
    );
    const findings: Finding[] = [];
    for (const { entry, payments } of named) {
      const banks = await this.vault.getEach<MemberBank>(
        payments.map(({ transfer }) => (transfer as BankTransfer).bankEntry),
      );
      const candidates = payments.map((payment, index) => ({
        payment,
        account: banks[index]?.ach ?? fail(bankDetailsLost),
      }));
      findings.push(judge(entry, candidates));
    }
    return findings;
  }
}

@Controller()
export class UploadReturnFileController extends BusController {
  @Route('POST /v1/return-files', {
    summary: "Apply the bank's NACHA return file",
    callers: ['operator'],
    reply: ReturnFileReply,
    takesAnything: true,
  })
  @ApiConsumes('text/plain')
  @ApiBody({ schema: { type: 'string' } })
  uploadReturnFile(@Caller() context: Context, @Body() body: unknown) {
    const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
    return this.commands.execute(new UploadReturnFile(context, bytes));
  }
}

function reportOf(findings: readonly Finding[], applied: Set<string>): ReturnFileReply {
  const returned = applied.size;
  const entries = findings.map(({ entry, payment, unresolved }): ReturnEntryReply => {
    // Where a file tells of one return twice, the first entry is the one that did it.
    const isFirst = !unresolved && payment !== undefined && applied.delete(payment.id);
    return {
      line: entry.line,
      outcome: isFirst ? 'returned' : 'already_returned',
      code: entry.addenda?.code,
      amount: formatDecimal(entry.amount),
      payment: payment?.id,
      member: payment?.member,
      ...unresolved,
    };
  });
  return { returned, unresolved: findings.filter((each) => each.unresolved).length, entries };
}
