import {
  eventLeaf,
  isSignedBy,
  MerkleTree,
  rootOf,
  type Seal,
  sealHash,
  type SealKey,
  type StatementFacts,
  statementLeaves,
} from '#sdk/seals';
import type { Check, ExaminedEvent } from '../check.js';
import { Fault, missing } from '../findings.js';

/** What is known from outside the log. Without it, a history that was rewritten and signed anew passes. */
export interface TrustAnchors {
  /** Whether a key that the log publishes may sign seals. Where absent, any may. */
  readonly trusts?: (published: SealKey) => boolean;
  /** The hash of a seal that the history must have. */
  readonly seal?: string;
}

interface Period {
  readonly cut: { readonly hash: string; readonly time: string };
  readonly tree: MerkleTree;
  readonly statements: StatementFacts[];
}

/** Each seal covers just its period's events and statements, follows the one before, and is signed. */
export class Seals implements Check {
  last: { readonly settlement: number; readonly hash: string } | undefined;
  sealedEvents = 0;
  anchorSeen = false;
  private installation: string | undefined;
  private tree = new MerkleTree();
  private readonly closed = new Map<number, Period>();
  private readonly keys = new Map<string, SealKey>();

  constructor(private readonly anchors: TrustAnchors) {}

  readonly every = ({ event }: ExaminedEvent): void => this.tree.add(eventLeaf(event));

  readonly on = {
    LedgerOpened: ({ data }: ExaminedEvent<{ installation: string }>): void => {
      this.installation ??= data.installation;
    },

    SealKeyPublished: ({ data }: ExaminedEvent<SealKey>): void => {
      if (this.anchors.trusts?.(data) ?? true) this.keys.set(data.id, data);
    },

    PeriodClosed: ({ event, data }: ExaminedEvent<{ settlement: number }>): void => {
      this.closed.set(data.settlement, { cut: event, tree: this.tree, statements: [] });
      this.tree = new MerkleTree();
    },

    StatementIssued: ({ data }: ExaminedEvent<StatementFacts & { settlement: number }>): void => {
      this.closed.get(data.settlement)?.statements.push(data);
    },

    SettlementCompleted: (subject: ExaminedEvent<{ settlement: number; seal?: Seal }>): void => {
      const { settlement, seal } = subject.data;
      const period = this.closed.get(settlement) ?? missing('cut that awaits its statements');
      this.closed.delete(settlement);
      if (!seal) throw new Fault('seal_missing', 'It has no seal');

      if (seal.previous !== (this.last?.hash ?? null))
        subject.flag('seal_chain_broken', 'Its seal does not follow the one before it');
      this.last = { settlement, hash: sealHash(seal) };
      this.anchorSeen ||= this.last.hash === this.anchors.seal;
      this.sealedEvents += period.tree.size;

      const fault = this.mismatchIn(seal, settlement, period);
      if (fault) subject.flag('seal_mismatch', fault);
      const key = this.keys.get(seal.keyId);
      if (!key) subject.flag('seal_key_unknown', `Its seal is signed by unknown key ${seal.keyId}`);
      else if (!isSignedBy(seal, key))
        subject.flag('seal_signature_invalid', 'Its seal is not what the key signed');
    },
  };

  private mismatchIn(seal: Seal, settlement: number, period: Period): string | undefined {
    const { cut, tree, statements } = period;
    if (seal.events !== tree.size)
      return `The period has ${tree.size} events, and ${seal.events} were sealed`;
    if (seal.root !== tree.root().toString('hex'))
      return "The period's events, or their order, are not what was sealed";
    const statementsRoot = rootOf(statementLeaves(cut, statements)).toString('hex');
    if (seal.statements !== statements.length || seal.statementsRoot !== statementsRoot)
      return 'Its statements are not those that were sealed';
    const isOwn =
      seal.installation === this.installation &&
      seal.settlement === settlement &&
      seal.closedAt === cut.time;
    return isOwn ? undefined : 'Its seal is of another ledger, settlement or time';
  }
}
