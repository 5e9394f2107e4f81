import { Injectable } from '@nestjs/common';
import {
  SettlementCompleted,
  settlementNotFound,
  settlementStream,
  StatementIssued,
} from '#clearing/settlement';
import {
  Clock,
  EventCatalog,
  fail,
  intact,
  Ledger,
  Log,
  type LoggedEvent,
  systemContext,
} from '#kernel/ledger';
import type { Workflow } from '#kernel/projections';
import { Vault } from '#stores/vault';
import type { Owed } from '../payments/payment.js';
import { PAYOUTS } from '../stream.js';
import { termsSlice } from '../terms/terms.js';
import { appendsOf, netted, openRun } from './paying.js';
import { type OpenRun, PaymentRunStarted } from './run.js';
import { startScheduledRun } from './starting.js';

/**
 * Turns a started run into payments. The request that started it calls this, and so does the worker,
 * in case that request died. The worker also starts the scheduled runs.
 */
@Injectable()
export class PaymentRunWorkflow implements Workflow {
  readonly name = 'payment_running';
  readonly on = [SettlementCompleted, PaymentRunStarted];

  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly catalog: EventCatalog,
    private readonly clock: Clock,
    private readonly vault: Vault,
  ) {}

  async handle(event: LoggedEvent): Promise<void> {
    if (SettlementCompleted.is(event)) await this.followSchedule(event);
    if (PaymentRunStarted.is(event)) await this.complete(event.data.run, event.correlationId);
  }

  /** What a completed settlement's statements say is payable. It reads the log, and no projection. */
  async payablesOf(settlement: number): Promise<Owed[]> {
    const payables: Owed[] = [];
    for await (const page of this.log.streamPages(settlementStream(settlement))) {
      for (const event of page.map((each) => this.catalog.upcast(intact(each)))) {
        if (SettlementCompleted.is(event)) return payables;
        if (!StatementIssued.is(event)) continue;
        const { member, currency, payable } = event.data;
        payables.push({ member, currency, amount: payable });
      }
    }
    return fail(settlementNotFound);
  }

  async complete(run: number, correlationId: string): Promise<void> {
    const open = await this.ledger.read(PAYOUTS, (stream) => openRun(stream, run));
    if (!open) return;
    let dues = netted(open.carried);
    for (const settlement of open.takes) {
      dues = netted([...dues, ...(await this.payablesOf(settlement))]);
    }
    const context = systemContext(this.clock.now(), correlationId);
    const lost = await this.lostEntries(open, dues);
    await this.ledger.ensureBatch(PAYOUTS, context, (stream) => {
      const current = openRun(stream, run);
      return (current && appendsOf(current, dues, lost)[0]) ?? [];
    });
  }

  private async lostEntries(
    { operatorBank }: OpenRun,
    dues: readonly Owed[],
  ): Promise<Set<string>> {
    const { banks } = await this.ledger.read(PAYOUTS, (stream) => stream.state(termsSlice));
    const versions = [operatorBank, ...dues.map(({ member }) => banks.get(member))];
    return this.vault.lacking(versions.flatMap((version) => version?.entry ?? []));
  }

  private async followSchedule(completion: LoggedEvent<{ settlement: number }>): Promise<void> {
    const since = await this.ledger.read(
      PAYOUTS,
      (stream) => stream.state(termsSlice).scheduledSince,
    );
    if (since === undefined) return;
    // The whole log comes by again after a lost checkpoint, and older settlements must not be paid.
    const turnedOn = (await this.log.eventAt(PAYOUTS, since)) as LoggedEvent;
    if (completion.position < turnedOn.position) return;

    const context = systemContext(this.clock.now(), completion.correlationId);
    const [started] = await this.ledger.ensure(PAYOUTS, context, (stream) =>
      startScheduledRun(stream, completion.data.settlement, since, context.now),
    );
    // At once, so that what it defers can go into the next run of a backlog.
    if (PaymentRunStarted.is(started)) await this.complete(started.data.run, context.correlationId);
  }
}
