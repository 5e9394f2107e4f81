import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { Periods, SealKeys, settlementStream, StatementIssued } from '#clearing/settlement';
import { Log, type LoggedEvent } from '#kernel/ledger';
import {
  digestsOf,
  discloseCharge,
  discloseStatement,
  pathOf,
  type Proof,
  type Role,
  type Seal,
  type StatementFacts,
  statementLeaf,
  statementLeaves,
  verifyProof,
} from '#sdk/seals';
import { BlockTree } from './block-tree.js';

const KEPT_OUTLINES = 64;

const hex = (path: readonly Buffer[]): string[] => path.map((node) => node.toString('hex'));

/** Makes proofs from the log. A closed period never changes, so its outline is a cache that never goes stale. */
@Injectable()
export class Prover {
  private readonly blockTrees = new LRUCache<number, Promise<BlockTree>>({ max: KEPT_OUTLINES });

  constructor(
    private readonly log: Log,
    private readonly periods: Periods,
    private readonly keys: SealKeys,
  ) {}

  async prove(
    seal: Seal,
    member: string,
    charge?: { event: LoggedEvent; role: Role },
  ): Promise<Proof> {
    const cut = (await this.periods.cut(seal.settlement)) as LoggedEvent;
    const proof = {
      seal,
      charge: charge && (await this.charge(seal, cut, charge.event, charge.role)),
      statements: await this.statements(seal, cut, member),
    };
    // A member may keep a proof for years before it looks at it.
    const verdict = verifyProof(proof, await this.keys.published());
    if (verdict.valid) return proof;
    throw new Error(
      `Settlement ${seal.settlement} does not match its seal (${verdict.reason}): run an audit`,
    );
  }

  private async charge(
    { settlement }: Seal,
    cut: LoggedEvent,
    event: LoggedEvent,
    role: Role,
  ): Promise<Proof['charge']> {
    const { index, path } = await (await this.blockTree(settlement, cut)).pathTo(event);
    return { ...discloseCharge(event, role), leaf: digestsOf(event), index, path: hex(path) };
  }

  private async statements(
    { settlement }: Seal,
    cut: LoggedEvent,
    member: string,
  ): Promise<Proof['statements']> {
    const all: StatementFacts[] = [];
    for await (const page of this.log.streamPages(settlementStream(settlement))) {
      all.push(...page.filter((event) => StatementIssued.is(event)).map(({ data }) => data));
    }
    const leaves = statementLeaves(cut, all);
    return all
      .filter((statement) => statement.member === member)
      .map((statement) => {
        const disclosure = discloseStatement(cut, statement);
        const own = statementLeaf(disclosure);
        const index = leaves.findIndex((leaf) => leaf.equals(own));
        return { ...disclosure, index, path: hex(pathOf(leaves, index)) };
      });
  }

  /** Requests that come together share the one pass. */
  private blockTree(settlement: number, cut: LoggedEvent): Promise<BlockTree> {
    let blockTree = this.blockTrees.get(settlement);
    if (!blockTree) {
      blockTree = this.periods
        .cut(settlement - 1)
        .then((before) => BlockTree.of(this.log, before?.position ?? this.log.start, cut.position));
      this.blockTrees.set(settlement, blockTree);
      blockTree.catch(() => this.blockTrees.delete(settlement));
    }
    return blockTree;
  }
}
