import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Clock, fail, Ledger, problem, systemContext } from '#kernel/ledger';
import type { Task, TaskSource } from '#kernel/projections';
import { Directory, MemberAdmitted, NETWORK, type Network, networkSlice } from '#payments/members';
import { HouseKey } from '../house-key.js';
import { PeerLink, peerUnavailable, type Timeouts } from '../peer-link.js';
import { adopt, copySlice, type DirectoryCopy, HOUSE, signedText, versionOf } from './copy.js';
import {
  DirectoryAnswer,
  type DirectoryRequest,
  type House,
  MAX_LISTED_MEMBERS,
  type RootBody,
  type SignedDirectory,
} from './directory.shapes.js';
import { PeerIndex } from './peer-index.js';
import { Root } from './root.js';

const MAX_AGE_MS = 500;
const SYNC_EVERY_MS = 10_000;
/** A peer or a seller that is unknown makes this house ask the root, but no more often than this. */
const MIN_PROMPTED_SYNC_MS = 250;
/** Well within a relayed request's time, or a silent root would make this house seem silent too. */
const WHEN_PROMPTED: Timeouts = { limitMs: 1500 };

const noRoot = problem('no_root', 409, 'This house has no root: set one with PUT /v1/house/root.');
const notAdmitted = problem('house_not_admitted', 403, 'The root has not admitted this house.');
const takenElsewhere = problem(
  'member_exists',
  409,
  'Another clearing house, or one of its members, has this id.',
  'id',
);

/** A peer's books here are those of a member with no roles and no key. So it gets statements, and can be suspended. */
export const isCounterparty = ({ members }: Network, id: string): boolean =>
  members.get(id)?.roles.length === 0;

export const unlistedIn = (index: PeerIndex, { members }: Network): string[] =>
  [...members.values()]
    .filter(({ id, roles }) => roles.length > 0 && (!index.own || index.holderOf(id) !== index.own))
    .map(({ id }) => id);

/** The other houses, as this one's copy of the directory has them. */
@Injectable()
export class Houses implements TaskSource {
  private readonly atlases = new WeakMap<DirectoryCopy, PeerIndex>();
  private nextPrompted: Promise<void> | undefined;
  private lastPromptedAt = -Infinity;

  constructor(
    private readonly ledger: Ledger,
    private readonly members: Directory,
    private readonly link: PeerLink,
    private readonly key: HouseKey,
    private readonly root: Root,
    private readonly clock: Clock,
  ) {
    ledger.keep(HOUSE);
    members.vetoes.push(async (id) => {
      const index = this.indexOf(await this.copy());
      const holder = index.holderOf(id);
      return holder && (holder !== index.own || holder.id === id) ? takenElsewhere : undefined;
    });
  }

  tasks(): Task[] {
    return [
      {
        name: 'directory_sync',
        restMs: SYNC_EVERY_MS,
        step: async () => {
          if ((await this.copy()).root) await this.sync();
          return false;
        },
      },
    ];
  }

  copy(): Promise<DirectoryCopy> {
    return this.ledger.read(HOUSE, (stream) => stream.state(copySlice));
  }

  async recent(): Promise<PeerIndex> {
    return this.indexOf(await this.ledger.readRecent(HOUSE, copySlice, MAX_AGE_MS));
  }

  /** Looks something up, and where it is not there, again after asking the root. Fails if that is down. */
  async find<Found>(look: (index: PeerIndex) => Found | undefined): Promise<Found | undefined> {
    const found = look(await this.recent());
    if (found !== undefined || !(await this.copy()).root) return found;
    await this.promptSync();
    return look(this.indexOf(await this.copy()));
  }

  /** The directory, if it gives this id to any house. */
  listing(id: string): Promise<PeerIndex | undefined> {
    return this.find((index) => index.holderOf(id) && index);
  }

  indexOf(copy: DirectoryCopy): PeerIndex {
    const index =
      this.atlases.get(copy) ?? new PeerIndex(copy.signed?.directory.houses ?? [], this.key.public);
    this.atlases.set(copy, index);
    return index;
  }

  /** Tells the root of new members, and takes its directory if that has changed. */
  async sync(timeouts?: Timeouts): Promise<void> {
    const signed = await this.newsFrom((await this.copy()).root ?? fail(noRoot), timeouts);
    if (signed) {
      const context = systemContext(this.clock.now());
      await this.ledger.ensure(HOUSE, context, (stream) => adopt(stream, signed));
    }
    await this.openBooksFor(this.indexOf(await this.copy()).peers);
  }

  /** A root's directory, unless the copy is that already. Fails if the root has not admitted this house. */
  async newsFrom(root: RootBody, timeouts?: Timeouts): Promise<SignedDirectory | undefined> {
    const copy = await this.copy();
    const version = versionOf({ ...copy, root });
    const known = version > 0 ? this.indexOf(copy) : new PeerIndex([], this.key.public);
    const members = unlistedIn(known, await this.members.current())
      .filter((id) => !known.holderOf(id))
      .slice(0, MAX_LISTED_MEMBERS);
    const { signed } = await this.ask(root, { members, version }, timeouts);
    if (
      signed &&
      !this.key.verifies(root.key, signed.signature, 'directory', signedText(signed.directory))
    )
      fail(peerUnavailable('root', 'gave a directory that it has not signed'));
    return signed;
  }

  /** Gives the network with these peers in it. One whose id a member had before gets no books. */
  async openBooksFor(peers: readonly House[]): Promise<Network> {
    const lacking = ({ members }: Network) => peers.filter(({ id }) => !members.has(id));
    if (lacking(await this.members.recent()).length > 0) {
      await this.ledger.ensure(NETWORK, systemContext(this.clock.now()), (stream) =>
        lacking(stream.state(networkSlice)).map(({ id, name }) =>
          MemberAdmitted({ member: id, name, roles: [] }),
        ),
      );
    }
    return this.members.recent();
  }

  /** Callers share a sync that has yet to begin, since an earlier one may not bring what they lack. */
  private promptSync(): Promise<void> {
    const wait = Math.max(0, this.lastPromptedAt + MIN_PROMPTED_SYNC_MS - performance.now());
    return (this.nextPrompted ??= sleep(wait).then(() => {
      this.nextPrompted = undefined;
      this.lastPromptedAt = performance.now();
      return this.sync(WHEN_PROMPTED);
    }));
  }

  private async ask(
    root: RootBody,
    request: DirectoryRequest,
    timeouts?: Timeouts,
  ): Promise<DirectoryAnswer> {
    if (root.key !== this.key.public)
      return this.link.ask(
        { ...root, id: 'root' },
        'directory',
        request,
        DirectoryAnswer,
        timeouts,
      );
    return this.root.answer(
      (await this.root.houseWith(root.key)) ?? fail(notAdmitted),
      request,
      systemContext(this.clock.now()),
    );
  }
}
