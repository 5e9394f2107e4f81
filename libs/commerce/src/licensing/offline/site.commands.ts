import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireShape } from '#api/http';
import { type Context, fail, Ledger } from '#kernel/ledger';
import { publicKeyOf } from '#stores/keys';
import { MeterReader } from '../clearing/meter-reader.js';
import { METERS, metersSlice } from '../clearing/reading.js';
import { ReceiptContent } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';
import { invalidPaper, sign, verify } from './signed-documents.js';
import { acceptReceipt, agencySlice, joinAgency, noAgency, summaryOf } from './site.js';

export class JoinAgency extends Command<void> {
  constructor(
    readonly context: Context,
    readonly key: string,
    /** The operator vouches that the former agency has merged none of the summaries that have no receipt. */
    readonly force = false,
  ) {
    super();
  }
}

@CommandHandler(JoinAgency)
export class JoinAgencyHandler implements ICommandHandler<JoinAgency> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, key, force }: JoinAgency): Promise<void> {
    await this.ledger.execute({
      name: 'JoinAgency',
      stream: METERS,
      context,
      request: { key, force },
      decide: (stream) => joinAgency(stream, key, force),
    });
  }
}

/** Reads the meters, and gives every summary that has no receipt yet. So none can be lost on its way. */
export class ExportSummaries extends Command<string[]> {
  constructor(readonly context: Context) {
    super();
  }
}

@CommandHandler(ExportSummaries)
export class ExportSummariesHandler implements ICommandHandler<ExportSummaries> {
  constructor(
    private readonly ledger: Ledger,
    private readonly reader: MeterReader,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context }: ExportSummaries): Promise<string[]> {
    const agency =
      (await this.ledger.read(METERS, (stream) => stream.state(agencySlice))) ?? fail(noAgency);
    await this.reader.read(context);
    const summaries = await this.ledger.read(METERS, (stream) =>
      [...stream.state(metersSlice).awaited.keys()].flatMap(
        (number) => summaryOf(stream, number) ?? [],
      ),
    );
    return Promise.all(
      summaries.map((summary) => sign('summary', { agency, ...summary }, this.keys.summaries)),
    );
  }
}

export class AcceptReceipt extends Command<{ number: number }> {
  constructor(
    readonly context: Context,
    readonly receipt: string,
  ) {
    super();
  }
}

@CommandHandler(AcceptReceipt)
export class AcceptReceiptHandler implements ICommandHandler<AcceptReceipt> {
  constructor(
    private readonly ledger: Ledger,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context, receipt: text }: AcceptReceipt): Promise<{ number: number }> {
    const { signer, content } = await verify('receipt', text);
    const receipt = requireShape(ReceiptContent, content);
    if (receipt.site !== publicKeyOf(this.keys.summaries))
      fail(invalidPaper('receipt', 'is for another site'));
    await this.ledger.execute({
      name: 'AcceptReceipt',
      stream: METERS,
      context,
      request: receipt,
      decide: (stream) => acceptReceipt(stream, receipt, signer),
    });
    return { number: receipt.number };
  }
}
