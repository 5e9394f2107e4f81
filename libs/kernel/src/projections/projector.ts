import {
  type Collection,
  type Document,
  type ReadStore,
  scanPages,
  type Stamp,
} from '#stores/read-models';
import { type Checkpoint, checkpointOf, type Copy, type NextCopy } from './checkpoint.js';
import { applyEvents, type Target } from './folding.js';
import type { LogFeed } from './log-feed.js';
import type { AnyProjection } from './projection.js';
import type { Register } from './register.js';
import type { Task } from './task.js';

const MAX_REQUEST_ATTEMPTS = 100;

/** Where a copy is built before it takes the projection's own name. */
export function sideCollection(projection: Collection, label: string | number): Collection {
  const { name, indexes, amounts } = projection;
  return { name: `${name}__${label}`, indexes, amounts };
}

/**
 * Keeps one projection up to date and, during a rebuild, a new copy beside it.
 *
 * A node that was paused may wake and write after another has taken over. Within a generation it
 * can only repeat what the other did. Its documents never replace those of a later generation, and
 * when its checkpoint is refused it removes any that it left among them.
 */
export class Projector implements Task {
  readonly name: string;
  private readonly checkpoint: Register<Checkpoint>;

  constructor(
    readonly projection: AnyProjection,
    private readonly store: ReadStore,
    private readonly feed: LogFeed,
  ) {
    this.name = projection.name;
    this.checkpoint = checkpointOf(store, projection.name);
  }

  async step(): Promise<boolean> {
    const seen = await this.current();
    const { live, next } = seen;
    const { version } = next ?? live;
    // It is a later release's. Going back is the operator's decision, made by asking for a rebuild.
    if (version > this.projection.version) return false;
    if (next?.swapping) await this.swap(seen, next);
    else if (version < this.projection.version || (next ?? live).unsound) await this.rebuild();
    else return this.advance(seen);
    return true;
  }

  /**
   * Notices a collection that is not of its checkpoint's moment, as after a restore from a dump of a
   * live database, and has it rebuilt. Says whether there was one.
   */
  async verify(): Promise<boolean> {
    const seen = await this.checkpoint.read();
    if (!seen || seen.next?.swapping) return false;
    const { live, next } = seen;
    const liveHasGap = await this.hasGap(live, this.projection);
    const nextHasGap =
      next && (await this.hasGap(next, sideCollection(this.projection, next.generation)));
    if (!liveHasGap && !nextHasGap) return false;
    return this.save(seen, {
      live: liveHasGap ? { ...live, unsound: true } : live,
      // The collection in use may be this very copy, swapped in after the checkpoint was dumped.
      next: next && { ...next, unsound: true },
    });
  }

  /** Starts a new copy, unless a sound one is under way already. Gives the copy's generation. */
  async rebuild(): Promise<number> {
    for (let attempt = 0; attempt < MAX_REQUEST_ATTEMPTS; attempt++) {
      const seen = await this.current();
      const { live, next } = seen;
      const sound = next?.version === this.projection.version && !next.failure && !next.unsound;
      if (next && (sound || next.swapping)) return next.generation;

      const highest = live.unsound ? await this.highestGeneration() : 0;
      const copy = await this.newNextCopy(Math.max(highest, (next ?? live).generation));
      // The running projector moves the checkpoint all the time, so read it again at the last moment.
      const latest = await this.current();
      if (latest.live.generation !== live.generation) continue;
      if (latest.next?.generation !== next?.generation || latest.next?.swapping) continue;
      // Releases before 0.2 fold into the copy in use while they build an older one beside it.
      const overwritten = next !== undefined && next.version < live.version;
      const kept = overwritten ? { ...latest.live, unsound: true } : latest.live;
      if (await this.save(latest, { live: kept, next: copy })) {
        this.feed.grown.fire();
        return copy.generation;
      }
    }
    throw new Error(`The checkpoint of ${this.name} keeps changing`);
  }

  /** The checkpoint, made at the start of the log if there is none. */
  async current(): Promise<Document<Checkpoint>> {
    const seen = await this.checkpoint.read();
    if (seen) return seen;
    await this.store.create(this.projection);
    const live = this.newCopy(await this.highestGeneration());
    return (await this.checkpoint.write(undefined, { live })) ?? this.current();
  }

  /** A lost checkpoint leaves its documents behind, and only a later generation can replace them. */
  private async highestGeneration(): Promise<number> {
    let highest = 0;
    for await (const page of scanPages(this.store, this.projection as Collection))
      highest = Math.max(highest, ...page.map(({ _generation }) => _generation));
    return highest;
  }

  private async hasGap({ lastWritten, generation, unsound }: Copy, collection: Collection) {
    if (unsound || !lastWritten) return false;
    const [found] = await this.store.get(collection, [lastWritten.id]);
    return found?._generation !== generation || found._position < lastWritten.position;
  }

  /** A copy that another version built stands still until it is replaced, so that no document mixes the two. */
  private keepsUp(copy: Copy): boolean {
    return copy.version === this.projection.version && !copy.unsound;
  }

  private async advance(seen: Document<Checkpoint>): Promise<boolean> {
    const written: [Target, Stamp[]][] = [];
    const feedCopy = async <Kind extends Copy>(copy: Kind, collection: Collection) => {
      if (!this.keepsUp(copy)) return copy;
      const target = { collection, generation: copy.generation };
      let { lastWritten } = copy;
      const progress = await this.feed.consume(this.name, copy, async (events) => {
        const annotated = (await this.projection.annotate?.(events, this.feed)) ?? events;
        const stamps = await applyEvents(this.store, this.projection, target, annotated);
        written.push([target, stamps]);
        const last = stamps.at(-1);
        if (last) lastWritten = { id: last._id, position: last._position };
      });
      return progress === copy ? copy : { ...copy, failure: undefined, lastWritten, ...progress };
    };

    const live = await feedCopy(seen.live, this.projection);
    let next: NextCopy | undefined =
      seen.next &&
      (await feedCopy(seen.next, sideCollection(this.projection, seen.next.generation)));
    // A query that has waited for the live copy must find no less in the one that replaces it.
    if (next && !next.failure && next.position >= Math.max(live.position, next.goal)) {
      next = { ...next, swapping: true };
    }

    const moved = live !== seen.live || next !== seen.next;
    if (moved && !(await this.save(seen, { live, next }))) {
      await this.removeStrays(written);
      return true;
    }
    const behind = (copy?: Copy): boolean =>
      !!copy && this.keepsUp(copy) && !copy.failure && copy.position < this.feed.head;
    return behind(live) || behind(next) || next?.swapping === true;
  }

  /** Each part can be repeated, so whoever finds a swap unfinished finishes it. */
  private async swap(seen: Document<Checkpoint>, next: NextCopy): Promise<void> {
    const { generation, version, position, lastWritten } = next;
    const side = sideCollection(this.projection, generation);
    await this.store.replace(this.projection, side);

    const names = await this.store.names();
    const [sample] = (await this.store.scan(this.projection as Collection, { limit: 1 })).documents;
    if (names.includes(side.name) && (sample?._generation ?? 0) < generation) {
      // The store would not swap, because somebody dropped the copy while it was being built.
      await this.save(seen, { live: seen.live, next: await this.newNextCopy(generation) });
      return;
    }
    await this.save(seen, { live: { generation, version, position, lastWritten } });
    for (const name of names) {
      const label = name.startsWith(`${this.name}__`) ? name.slice(this.name.length + 2) : NaN;
      if (Number(label) <= generation) await this.store.drop(name);
    }
  }

  private async removeStrays(written: readonly [Target, Stamp[]][]): Promise<void> {
    const seen = await this.current();
    const { live, next } = seen;
    // During a swap the old copy may still be the one in use, so finish the swap first.
    if (next?.swapping) {
      await this.swap(seen, next);
      return this.removeStrays(written);
    }
    const inUse = [live.generation, next?.generation];
    for (const [{ collection, generation }, stamps] of written) {
      const ids = stamps.map(({ _id }) => _id);
      if (!inUse.includes(generation)) await this.store.remove(collection, ids, generation);
    }
  }

  private async save(seen: Document<Checkpoint>, checkpoint: Checkpoint): Promise<boolean> {
    const saved = await this.checkpoint.write(seen, checkpoint);
    this.feed.progressed.fire();
    return saved !== undefined;
  }

  private async newNextCopy(previousGeneration: number): Promise<NextCopy> {
    const copy = { ...this.newCopy(previousGeneration), goal: await this.feed.poll() };
    await this.store.create(sideCollection(this.projection, copy.generation));
    return copy;
  }

  /** Generations follow the clock, so they keep growing even if the checkpoint is lost. */
  private newCopy(previousGeneration: number): Copy {
    return {
      generation: Math.max(previousGeneration + 1, Date.now()),
      version: this.projection.version,
      position: this.feed.log.start,
    };
  }
}
