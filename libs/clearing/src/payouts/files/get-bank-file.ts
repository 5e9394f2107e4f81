import { Controller, Param, Query as QueryString, StreamableFile } from '@nestjs/common';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { BusController, Choice, FreshnessQuery, Route, Text } from '#api/http';
import { settlementNumber } from '#clearing/settlement';
import { fail, Identity, Ledger, problem, type Problem } from '#kernel/ledger';
import { parseDecimal } from '#kernel/money';
import { Vault } from '#stores/vault';
import { lastChangeOf } from '../payments/payment.js';
import { RunReader, type RunRecord } from '../runs/run-reader.js';
import { PAYOUTS } from '../stream.js';
import type { MemberBank, OperatorBank } from '../terms/bank-details.js';
import { bankDetailsLost } from '../terms/banks.js';
import { FILE_KINDS, type FileKind } from './formats.js';
import { nachaFile } from './nacha.js';
import { creditTransferFile, directDebitFile } from './sepa.js';

const noSuchFile = (run: number, kind: FileKind) =>
  problem('file_not_found', 404, `Payment run ${run} has no payment for a ${kind} file.`);

const detailsLostOf = (payments: readonly string[]): Problem => ({
  ...bankDetailsLost,
  detail:
    `The vault lacks the bank details of payment ${payments.slice(0, 20).join(', ')}. Restore the vault. ` +
    'Or, if no bank has had this file, mark each as returned: the file then leaves it out, and it goes to the next run.',
});

const SEPA_FILES = {
  'pain.001': { write: creditTransferFile, suffix: 'CT' },
  'pain.008': { write: directDebitFile, suffix: 'DD' },
};

export interface BankFile {
  readonly name: string;
  readonly type: string;
  readonly text: string;
}

export class BankFilePath {
  @Text('The id of the settlement or the run') id!: string;
  @Choice('Which file', FILE_KINDS) kind!: FileKind;
}

export class GetBankFile extends Query<BankFile> {
  constructor(
    readonly of: { readonly run: string } | { readonly settlement: string },
    readonly kind: FileKind,
  ) {
    super();
  }
}

/** A file is stored nowhere. It follows from the run's events and the vault entries that they name. */
@QueryHandler(GetBankFile)
export class GetBankFileHandler implements IQueryHandler<GetBankFile> {
  constructor(
    private readonly runs: RunReader,
    private readonly vault: Vault,
    private readonly ledger: Ledger,
    private readonly identity: Identity,
  ) {}

  async execute({ of, kind }: GetBankFile): Promise<BankFile> {
    const record = await ('run' in of
      ? this.runs.withId(of.run)
      : this.runs.latestAfter(settlementNumber(of.settlement)));
    const { run, settlement, createdAt, ofDay, dates } = record;
    const entries = await this.entriesOf(record, kind);
    // The run orders no transfer unless both sides have an account in its scheme.
    const operator = found(await this.vault.get<OperatorBank>(found(record.operatorBank?.entry)));
    const heading = { run, settlement, createdAt, ofDay, name: operator.asciiName };

    if (kind === 'nacha') {
      const text = nachaFile({
        ...heading,
        date: dates.ach,
        originator: found(operator.ach),
        entries: entries.map(({ bank, trace, ...entry }) => ({
          ...entry,
          account: found(bank.ach),
          trace: trace as number,
        })),
      });
      return { name: `run-${run}.ach`, type: 'text/plain; charset=us-ascii', text };
    }
    const { write, suffix } = SEPA_FILES[kind];
    const text = write({
      ...heading,
      messageId: `${this.identity.installation}-${run}-${suffix}`,
      date: dates.sepa,
      originator: found(operator.sepa),
      entries: entries.map(({ bank, ...entry }) => ({ ...entry, account: found(bank.sepa) })),
    });
    return { name: `run-${run}.${kind}.xml`, type: 'application/xml', text };
  }

  private async entriesOf({ run, payments }: RunRecord, kind: FileKind) {
    const ordered = payments.flatMap(({ id, amount, transfer }) =>
      transfer?.file === kind ? [{ id, amount: parseDecimal(amount), transfer }] : [],
    );
    const lost = await this.vault.lacking(ordered.map(({ transfer }) => transfer.bankEntry));
    const unwritable = ordered.filter(({ transfer }) => lost.has(transfer.bankEntry));
    // A file never leaves out money that still counts as on its way.
    const standing = await this.ledger.read(PAYOUTS, (stream) =>
      unwritable.filter(({ id }) => lastChangeOf(stream, id)?.reached !== 'returned'),
    );
    if (standing.length > 0) fail(detailsLostOf(standing.map(({ id }) => id)));
    const included = ordered.filter((each) => !unwritable.includes(each));
    if (included.length === 0) fail(noSuchFile(run, kind));
    const banks = await this.vault.getEach<MemberBank>(
      included.map(({ transfer }) => transfer.bankEntry),
    );
    return included.map(({ id, amount, transfer: { trace } }, index) => {
      const bank = found(banks[index]);
      return { id, amount, trace, name: bank.asciiName, bank };
    });
  }
}

@Controller()
export class GetBankFileController extends BusController {
  @Route('GET /v1/payment-runs/:id/files/:kind', {
    summary: "Get a run's bank file: NACHA as plain text, SEPA as XML",
    callers: ['operator'],
    reply: '*/*',
  })
  async getPaymentRunFile(@Param() { id, kind }: BankFilePath, @QueryString() _: FreshnessQuery) {
    return download(await this.queries.execute(new GetBankFile({ run: id }, kind)));
  }

  @Route('GET /v1/settlements/:id/files/:kind', {
    summary: 'Get the bank file of the latest run that follows a settlement',
    callers: ['operator'],
    reply: '*/*',
  })
  async getSettlementFile(@Param() { id, kind }: BankFilePath, @QueryString() _: FreshnessQuery) {
    return download(await this.queries.execute(new GetBankFile({ settlement: id }, kind)));
  }
}

const found = <Value>(value: Value | undefined): Value => value ?? fail(bankDetailsLost);

function download({ name, type, text }: BankFile): StreamableFile {
  const disposition = `attachment; filename="${name}"`;
  return new StreamableFile(Buffer.from(text), { type, disposition });
}
