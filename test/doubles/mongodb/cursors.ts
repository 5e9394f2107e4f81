import { BSON, Long } from 'mongodb';
import { Refusal } from './refusal.js';
import type { Fields } from './wire.js';

const FIRST_BATCH_SIZE = 101;
const MAX_BATCH_BYTES = 16 * 1024 * 1024;

interface Cursor {
  readonly namespace: string;
  readonly documents: Fields[];
  killed?: boolean;
}

/** Results that did not fit in one reply. */
export class Cursors {
  private readonly cursors = new Map<number, Cursor>();
  private lastId = 0;

  open(namespace: string, documents: Fields[], batchSize = FIRST_BATCH_SIZE): Fields {
    return this.reply(++this.lastId, { namespace, documents }, 'firstBatch', batchSize);
  }

  more(id: number, batchSize = Infinity): Fields {
    const cursor = this.cursors.get(id);
    this.close(id);
    if (!cursor) throw new Refusal(43, `There is no cursor ${id}`);
    if (cursor.killed) throw new Refusal(175, 'The collection was renamed or dropped');
    return this.reply(id, cursor, 'nextBatch', batchSize);
  }

  close(id: number): void {
    this.cursors.delete(id);
  }

  kill(namespace: string): void {
    for (const cursor of this.cursors.values()) cursor.killed ||= cursor.namespace === namespace;
  }

  private reply(id: number, cursor: Cursor, batchName: string, batchSize: number): Fields {
    let count = 0;
    let bytes = 0;
    for (const document of cursor.documents) {
      bytes += BSON.calculateObjectSize(document);
      if (count === batchSize || (count > 0 && bytes > MAX_BATCH_BYTES)) break;
      count++;
    }
    const batch = cursor.documents.splice(0, count);
    const open = cursor.documents.length > 0;
    if (open) this.cursors.set(id, cursor);
    return {
      cursor: { id: Long.fromNumber(open ? id : 0), ns: cursor.namespace, [batchName]: batch },
    };
  }
}
