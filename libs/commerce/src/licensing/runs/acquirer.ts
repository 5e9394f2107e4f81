import { Injectable } from '@nestjs/common';
import {
  accountStream,
  type Decision,
  Identity,
  isProblem,
  Ledger,
  type LedgerEvent,
  mayRepeatSecret,
  type MemberContext,
  type Problem,
  ProblemError,
  type StreamView,
} from '#kernel/ledger';
import { Directory } from '#payments/members';
import { Vault, type VaultId } from '#stores/vault';
import { CATALOG } from '../catalog/catalog.js';
import { groupOf } from '../catalog/grantee.js';
import { groupsSlice } from '../licenses/groups.js';
import { claimAbandoned } from './acquiring.js';
import { lineOf, type Plan } from './plan.js';
import type { Acquisition } from './planning.js';
import { notInRun } from './reporting.js';
import { resourceTree } from './resource-tree.js';
import type { Acquired } from './run.js';
import type { AcquisitionReply } from './runs.shapes.js';
import { SeatReservations } from './seat-reservations.js';
import type { Seat } from './seat.js';

/** A request that starts a run, or adds to one. */
export interface Claim<Outcome> {
  readonly name: string;
  readonly context: MemberContext;
  readonly request: { readonly resource: string; readonly parent?: string };
  readonly account: string;
  /** Where absent, the claim starts one. */
  readonly run?: string;
  /** What the run has so far. */
  planIn(stream: StreamView): Plan | Problem;
  decide(stream: StreamView, acquisition: Acquisition): Decision<Outcome>;
}

interface Prepared<Outcome> {
  readonly taken: readonly Seat[];
  readonly decide: (stream: StreamView) => Decision<Outcome>;
}

/** A repeat gets its first answer, and never this one. */
const refuse = (reason: Problem): Prepared<never> => ({ taken: [], decide: () => reason });

/** Takes a claim through the catalog, the licenses' seats and the account. */
@Injectable()
export class Acquirer {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly directory: Directory,
    private readonly seating: SeatReservations,
    private readonly vault: Vault,
  ) {}

  async acquire<Outcome extends Acquired>(claim: Claim<Outcome>): Promise<LedgerEvent<Outcome>> {
    const { name, context, request, account, run } = claim;
    const command = { name, stream: accountStream(account), context, request };
    // A retry has the same id, and so finds the seats that its first try took.
    const mark = this.identity.markOf(command);
    const id = this.identity.mint(
      run === undefined ? 'run' : 'acq',
      account,
      mark && mark.key + mark.fingerprint,
    );
    const { taken, decide } = (await this.ledger.isRepeat(command))
      ? refuse(claimAbandoned)
      : await this.prepare(claim, id);

    const outcome = await this.ledger
      .execute<Outcome>({ ...command, decide })
      .catch(async (error: unknown) => {
        // After a 503 the request may come again, and the seats wait for it.
        if (error instanceof ProblemError && error.problem.status < 500)
          await this.seating.settle(taken, context);
        throw error;
      });
    await this.seating.settle(taken, context);
    return outcome;
  }

  async reply(outcome: LedgerEvent<Acquired>, { now }: MemberContext): Promise<AcquisitionReply> {
    const { id, licensed, metered, held, secrets } = outcome.data;
    const shown = mayRepeatSecret(outcome, now) ? secrets : [];
    const entries = shown.map(({ entry }): VaultId<{ secret: string }> => entry);
    const values = entries.length > 0 ? await this.vault.getEach(entries) : [];
    const pairs = shown.flatMap(({ resource }, index) =>
      values[index] ? [[resource, values[index].secret] as const] : [],
    );
    return { id, licensed, metered, held, secrets: Object.fromEntries(pairs) };
  }

  private async prepare<Outcome>(claim: Claim<Outcome>, id: string): Promise<Prepared<Outcome>> {
    const { context, request, account, run = id } = claim;
    const { member: home, now } = context;
    const { resource, parent } = request;
    const name = accountStream(account);

    const { plan, names } = await this.ledger.readAt(name, context, (stream) => ({
      plan: claim.planIn(stream),
      names: stream.state(groupsSlice),
    }));
    if (isProblem(plan)) return refuse(plan);
    const ancestors = lineOf(plan, parent).map((part) => part.resource);
    if (parent !== undefined && ancestors.length === 0) return refuse(notInRun('parent'));
    const groups = [...names.map((group) => groupOf(home, group)), groupOf(home)];
    const tree = await this.ledger.read(CATALOG, (catalog) =>
      resourceTree(catalog, { resource, ancestors, account, groups, home }, now),
    );
    if (isProblem(tree)) return refuse(tree);

    const { members } = await this.directory.recent();
    const acquisition = {
      tree,
      parent,
      claim: id,
      isSuspended: (member: string) => members.get(member)?.suspended === true,
    };
    // A run that would fail even with every seat must not keep one from another, even for a moment.
    const trial =
      context.barred ??
      (await this.ledger.read(name, (stream) =>
        claim.decide(stream, { ...acquisition, isSeated: () => true }),
      ));
    if (isProblem(trial)) return refuse(trial);

    const taken = await this.seating.seat(tree, plan, { claim: id, run, account }, context);
    const isSeated: Acquisition['isSeated'] = (wanted) =>
      taken.some(({ license }) => license === wanted.id);
    return { taken, decide: (stream) => claim.decide(stream, { ...acquisition, isSeated }) };
  }
}
