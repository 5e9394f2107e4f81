import { Injectable } from '@nestjs/common';
import {
  type Context,
  fail,
  type Instant,
  Ledger,
  maySee,
  type Problem,
  ProblemError,
} from '#kernel/ledger';
import { hashOfApiKey } from './api-keys.js';
import { isLive, memberNotFound } from './membership.js';
import { type ApiKey, type Member, NETWORK, type Network, networkSlice } from './network.js';

/** Half of the second within which a change must hold on every node. */
const MAX_AGE_MS = 500;

type KeyHolders = Map<string, { member: Member; key: ApiKey }>;

/** The network as requests see it. */
@Injectable()
export class Directory {
  /** Each says why an id cannot be given to a new member, if it knows of a reason. */
  readonly vetoes: ((id: string) => Promise<Problem | undefined>)[] = [];
  private readonly keyHolders = new WeakMap<Network['members'], KeyHolders>();

  constructor(private readonly ledger: Ledger) {}

  /** With every change made on this node, and all but the last half second of others'. */
  recent(): Promise<Network> {
    return this.ledger.readRecent(NETWORK, networkSlice, MAX_AGE_MS);
  }

  /** With every change made anywhere, at the cost of a read from the store. */
  current(): Promise<Network> {
    return this.ledger.read(NETWORK, (stream) => stream.state(networkSlice));
  }

  /**
   * Works with the recent network. A 422 wrote nothing, and may only mean that a tariff or a class
   * was defined on another node a moment ago, so it is checked against the current network.
   */
  async using<Result>(work: (network: Network) => Promise<Result>): Promise<Result> {
    const recent = await this.recent();
    try {
      return await work(recent);
    } catch (error) {
      if (!(error instanceof ProblemError) || error.problem.status !== 422) throw error;
      const current = await this.current();
      if (current === recent) throw error;
      return work(current);
    }
  }

  /** A member as it is now. To a member, the id of another looks like one that does not exist. */
  async visibleMember(context: Context, id: string): Promise<Member> {
    const member = maySee(context, id) ? (await this.current()).members.get(id) : undefined;
    return member ?? fail(memberNotFound);
  }

  /** The member whose live key this is. */
  holderOf({ members }: Network, apiKey: string, now: Instant): Member | undefined {
    let holders = this.keyHolders.get(members);
    if (!holders) {
      holders = new Map();
      for (const member of members.values()) {
        for (const key of member.keys.values()) holders.set(key.hash, { member, key });
      }
      this.keyHolders.set(members, holders);
    }
    const holder = holders.get(hashOfApiKey(apiKey));
    return holder && isLive(holder.key, now) ? holder.member : undefined;
  }
}
