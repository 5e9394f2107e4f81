import type { Log, LoggedEvent } from '#kernel/ledger';
import { eventLeaf, MerkleTree, pathOf } from '#sdk/seals';
import type { Position } from '#stores/events';

/** A power of two, so that each block is a whole subtree of the period's tree. */
const BLOCK_EVENTS = 512;

interface Block {
  readonly after: Position;
  readonly upTo: Position;
  readonly root: Buffer;
}

/**
 * The top of a period's tree: a hash for each block of events. Making it takes one pass over the
 * period, and then each path takes one block's events.
 */
export class BlockTree {
  private constructor(
    private readonly log: Log,
    private readonly blocks: readonly Block[],
  ) {}

  static async of(log: Log, start: Position, cut: Position): Promise<BlockTree> {
    const blocks: Block[] = [];
    let tree = new MerkleTree();
    for await (const page of log.pages(start, cut)) {
      for (const event of page) {
        tree.add(eventLeaf(event));
        if (tree.size < BLOCK_EVENTS && event.position < cut) continue;
        blocks.push({
          after: blocks.at(-1)?.upTo ?? start,
          upTo: event.position,
          root: tree.root(),
        });
        tree = new MerkleTree();
      }
    }
    return new BlockTree(log, blocks);
  }

  async pathTo({ position }: LoggedEvent): Promise<{ index: number; path: Buffer[] }> {
    const number = this.blocks.findIndex(({ upTo }) => position <= upTo);
    const { after, upTo } = this.blocks[number] as Block;
    const leaves: Buffer[] = [];
    let place = -1;
    for await (const page of this.log.pages(after, upTo)) {
      for (const event of page) {
        if (event.position === position) place = leaves.length;
        leaves.push(eventLeaf(event));
      }
    }
    const roots = this.blocks.map(({ root }) => root);
    return {
      index: number * BLOCK_EVENTS + place,
      path: [...pathOf(leaves, place), ...pathOf(roots, number)],
    };
  }
}
