import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, fail, Ledger } from '#kernel/ledger';
import { MeterReader } from '../clearing/meter-reader.js';
import { METERS, metersSlice } from '../clearing/reading.js';
import { OwnKeys } from './own-keys.js';
import { sign } from './signed-documents.js';
import { agencySlice, noAgency, summaryOf } from './site.js';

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
