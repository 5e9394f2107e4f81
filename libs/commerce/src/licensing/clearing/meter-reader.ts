import { Injectable } from '@nestjs/common';
import { PeriodCloser } from '#clearing/settlement';
import {
  chunksOf,
  type Context,
  EventCatalog,
  intact,
  Ledger,
  Log,
  type LoggedEvent,
  postingsOf,
  systemContext,
} from '#kernel/ledger';
import { formatDecimal } from '#kernel/money';
import { Directory } from '#payments/members';
import { NO_STREAM } from '#stores/events';
import { CATALOG } from '../catalog/catalog.js';
import { resourceOf } from '../catalog/resource.js';
import { clearanceOf, type Holding, Holdings } from './clearing.js';
import { MeterUnits } from './meter-units.js';
import {
  continueReading,
  MAX_SUMMARY_LINES,
  METERS,
  MetersRead,
  metersSlice,
  type Reading,
  readingKey,
  type SummaryLine,
} from './reading.js';

/**
 * Clears the resources' balances just before each cut, so that they are on that period's statements.
 * Like those, they are added up from the log. A reading that a crash left is finished by the next.
 */
@Injectable()
export class MeterReader {
  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly events: EventCatalog,
    private readonly directory: Directory,
    private readonly units: MeterUnits,
    closer: PeriodCloser,
  ) {
    closer.beforeCut.push((context) => this.read(context));
  }

  async read({ now, correlationId }: Context): Promise<void> {
    // A ledger that licenses nothing is spared a second pass over the period.
    if ((await this.ledger.read(CATALOG, ({ revision }) => revision)) === NO_STREAM) return;
    const context = systemContext(now, correlationId);
    const units = [...(await this.units.all()).values()];
    const fees = Array.from(
      (await this.directory.current()).tariffs.values(),
      ({ currency, sellerFee, homeFee }) => ({
        currency,
        sellerFee: formatDecimal(sellerFee),
        homeFee: formatDecimal(homeFee),
      }),
    );
    await this.ledger.ensure(METERS, context, (stream) => [
      MetersRead({ reading: stream.state(metersSlice).read + 1, units, fees }),
    ]);

    const { read, completed } = await this.ledger.read(METERS, (stream) =>
      stream.state(metersSlice),
    );
    for (let reading = completed + 1; reading <= read; reading++)
      await this.complete(reading, context);
  }

  private async complete(reading: number, context: Context): Promise<void> {
    const mark = (await this.markOf(reading)) as LoggedEvent<Reading>;
    const holdings = new Holdings();
    for await (const page of this.log.pages(
      (await this.markOf(reading - 1))?.position ?? this.log.start,
      mark.position,
    )) {
      for (const event of page) holdings.add(postingsOf(this.events.upcast(intact(event))));
    }

    const [own, summaries]: [Holding[], SummaryLine[][]] = [[], []];
    for (const some of chunksOf(holdings.sorted(), MAX_SUMMARY_LINES)) {
      const granted = await this.ledger.read(CATALOG, (catalog) =>
        some.filter(
          ({ resource }) => resource !== undefined && resourceOf(catalog, resource)?.granted,
        ),
      );
      own.push(...some.filter((holding) => !granted.includes(holding)));
      if (granted.length > 0) summaries.push(granted.map(summaryLine));
    }

    // A unit can be defined and used while the mark is on its way to the log. The mark's rates come first.
    const units = [...mark.data.units, ...(await this.units.all()).values()];
    const clearances = own.map((holding) => clearanceOf(holding, { ...mark.data, units }));
    await this.ledger.ensureBatch(METERS, context, () => [
      (stream) => continueReading(stream, reading, clearances, summaries),
    ]);
  }

  /** With its position in this store. Nothing for reading 0, before the first. */
  private async markOf(reading: number): Promise<LoggedEvent | undefined> {
    const mark = await this.ledger.read(METERS, (stream) => stream.recall(readingKey(reading)));
    const logged = mark && (await this.log.eventAt(METERS, mark.revision));
    return logged && this.events.upcast(intact(logged));
  }
}

const summaryLine = ({ resource = '', member, currency, balance }: Holding): SummaryLine => ({
  resource,
  owner: member,
  currency,
  balance: formatDecimal(balance),
});
