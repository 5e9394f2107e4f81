import { Injectable } from '@nestjs/common';
import {
  Clock,
  EventCatalog,
  fail,
  Identity,
  intact,
  isPassing,
  Ledger,
  Log,
  type LoggedEvent,
  postingsOf,
  problem,
  systemContext,
  UnknownEvent,
} from '#kernel/ledger';
import type { Workflow } from '#kernel/projections';
import { eventLeaf, MerkleTree, rootOf, type Seal, sealHash, statementLeaves } from '#sdk/seals';
import { messageOf } from '#stores/drivers';
import { Periods } from './periods.js';
import { SealKeys } from './seal-keys.js';
import {
  type Cut,
  issueStatements,
  PeriodClosed,
  SettlementCompleted,
  settlementSlice,
  settlementStream,
  StatementIssued,
} from './settlement.js';
import { Tally } from './statements.js';

/** Later statements carry in its remainders, and later seals cover its seal, so they cannot go first. */
const blocked = (settlement: number, reason: string) =>
  problem(
    'settlement_blocked',
    409,
    `The period is closed, but settlement ${settlement} cannot be issued: ${reason}. ` +
      'Run an audit. It and all later ones are issued as soon as the cause is mended.',
  );

interface Period {
  readonly tally: Tally;
  readonly tree: MerkleTree;
  readonly previousSeal?: Seal;
}

/**
 * Turns a cut into statements and a seal. It adds up the log itself, because a statement is for ever
 * and must not inherit a projection's bug or wait for its progress. The request that made the cut
 * calls it, and so does the worker, in case that request died.
 */
@Injectable()
export class StatementIssuer implements Workflow {
  readonly name = 'statement_issuing';
  readonly on = [PeriodClosed];

  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly catalog: EventCatalog,
    private readonly periods: Periods,
    private readonly clock: Clock,
    private readonly identity: Identity,
    private readonly sealKeys: SealKeys,
  ) {}

  handle({ data }: LoggedEvent<Cut>): Promise<void> {
    return this.completeUpTo(data.settlement);
  }

  /** Completes a settlement, and before it any earlier one, whose remainders it carries in. */
  completeUpTo(settlement: number): Promise<void> {
    // Callers take turns, so that one node never adds up a period twice.
    const work = this.turn.then(async () => {
      let completed = settlement;
      while (completed > 0 && !(await this.isComplete(completed))) completed--;
      while (completed < settlement) {
        await this.complete(++completed).catch((error: unknown) => {
          if (isPassing(error) || error instanceof UnknownEvent) throw error;
          fail(blocked(completed, messageOf(error)));
        });
      }
    });
    this.turn = work.catch(() => undefined);
    return work;
  }

  private async isComplete(settlement: number): Promise<boolean> {
    const name = settlementStream(settlement);
    return this.ledger.read(name, (stream) => stream.state(settlementSlice).completed);
  }

  private async complete(settlement: number): Promise<void> {
    const cut = (await this.periods.cut(settlement)) as LoggedEvent;
    const { tally, tree, previousSeal } = await this.read(settlement, cut);
    const statements = tally.statements();
    const context = systemContext(this.clock.now(), cut.correlationId);
    const summary = { settlement, closedAt: cut.time, statements: statements.length };
    const seal = (await this.sealKeys.signer(context)).sign({
      installation: this.identity.installation,
      ...summary,
      statementsRoot: rootOf(statementLeaves(cut, statements)).toString('hex'),
      events: tree.size,
      root: tree.root().toString('hex'),
      previous: previousSeal ? sealHash(previousSeal) : null,
    });
    const completion = { ...summary, operator: tally.operatorStatements(), seal };
    await this.ledger.ensureBatch(settlementStream(settlement), context, () => [
      (stream) => issueStatements(stream, statements, completion),
    ]);
  }

  /** One pass over the period serves both the statements and the seal. */
  private async read(settlement: number, cut: LoggedEvent): Promise<Period> {
    const [tally, tree] = [new Tally(), new MerkleTree()];
    let previousSeal: Seal | undefined;
    for await (const page of this.log.streamPages(settlementStream(settlement - 1))) {
      for (const event of page.map((each) => this.catalog.upcast(intact(each)))) {
        if (StatementIssued.is(event)) tally.carry(event.data);
        if (SettlementCompleted.is(event)) previousSeal = event.data.seal;
      }
    }
    const start = (await this.periods.cut(settlement - 1))?.position ?? this.log.start;
    for await (const page of this.log.pages(start, cut.position)) {
      for (const event of page) {
        tally.add(postingsOf(this.catalog.upcast(intact(event))));
        tree.add(eventLeaf(event));
      }
    }
    return { tally, tree, previousSeal };
  }
}
