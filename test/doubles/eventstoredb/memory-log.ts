import { randomUUID } from 'node:crypto';

/** Roughly what the server stores beside an event's own bytes. */
const RECORD_OVERHEAD_BYTES = 64;

export interface Proposed {
  readonly id: string;
  readonly type: string;
  readonly contentType: string;
  readonly data: Uint8Array;
  readonly metadata: Uint8Array;
}

export interface Recorded extends Proposed {
  readonly stream: string;
  readonly revision: number;
  readonly commit: number;
  readonly prepare: number;
}

/** A revision, with -1 for a stream that must not exist. */
export type Expected = number | 'any';

/** The server's data: one log, addressed by byte offset, with the server's own events in it. */
export class MemoryLog {
  private readonly records: Recorded[] = [];
  private readonly streams = new Map<string, Recorded[]>();
  private readonly firstVisible = new Map<string, number>();
  private readonly indexAtOffset = new Map<number, number>();
  private size = 0;

  constructor() {
    this.write('$user-admin', systemEvent('$UserCreated', '{}'));
  }

  /** Gives the append's last event, or nothing for a conflict. */
  append(stream: string, expected: Expected, events: readonly Proposed[]): Recorded | undefined {
    const existing = this.streams.get(stream) ?? [];
    const isNext = expected === existing.length - 1 || (expected === -1 && !this.exists(stream));
    if (expected !== 'any' && !isNext) {
      // Like the server, this compares ids and not payloads.
      const repeated = events.every(({ id }, index) => existing[expected + 1 + index]?.id === id);
      return repeated ? existing[expected + events.length] : undefined;
    }
    const written = events.map((event) => this.write(stream, event));
    // The standard projections follow each event with links to it.
    for (const { type, revision } of written) {
      this.write(`$et-${type}`, systemEvent('$>', `${revision}@${stream}`));
    }
    return written.at(-1);
  }

  /** Writes as the old TCP protocol's transactions did: events share one later commit offset. */
  writeTransaction(stream: string, count: number): void {
    const events = Array.from({ length: count }, () => systemEvent('Legacy', '{}'));
    const commit = events.reduce((offset, event) => offset + sizeOnDisk(event), this.size);
    for (const event of events) this.write(stream, event, commit);
    // Their prepare offsets lie before the commit, so a read from there begins after them all.
    this.indexAtOffset.set(commit, this.records.length);
    this.size += RECORD_OVERHEAD_BYTES;
  }

  /** Hides a stream's first events from reads of that stream. Hiding all is a soft deletion. */
  truncate(stream: string, beforeRevision: number): void {
    this.firstVisible.set(stream, beforeRevision);
  }

  exists(stream: string): boolean {
    return (this.streams.get(stream)?.length ?? 0) > (this.firstVisible.get(stream) ?? 0);
  }

  readStream(stream: string, fromRevision: number, count: number): Recorded[] {
    const first = Math.max(fromRevision, this.firstVisible.get(stream) ?? 0);
    return this.streams.get(stream)?.slice(first, first + count) ?? [];
  }

  /** Includes the event at the offset. Gives nothing for an offset in the middle of a record. */
  readForwards(offset: number, count: number): Recorded[] | undefined {
    if (offset >= this.size) return [];
    const index = this.indexAtOffset.get(offset);
    return index === undefined ? undefined : this.records.slice(index, index + count);
  }

  readBackwards(count: number): Recorded[] {
    return this.records.slice(Math.max(0, this.records.length - count)).reverse();
  }

  private write(stream: string, event: Proposed, commit = this.size): Recorded {
    const existing = this.streams.get(stream) ?? [];
    const record = { ...event, stream, revision: existing.length, commit, prepare: this.size };
    existing.push(record);
    this.streams.set(stream, existing);
    this.indexAtOffset.set(this.size, this.records.push(record) - 1);
    this.size += sizeOnDisk(event);
    return record;
  }
}

/** What counts towards the limit of an append. */
export function sizeOf({ type, data, metadata }: Proposed): number {
  return 2 * type.length + data.length + metadata.length;
}

function sizeOnDisk(event: Proposed): number {
  return RECORD_OVERHEAD_BYTES + sizeOf(event);
}

function systemEvent(type: string, data: string): Proposed {
  const contentType = 'application/octet-stream';
  return { id: randomUUID(), type, contentType, data: Buffer.from(data), metadata: Buffer.of() };
}
