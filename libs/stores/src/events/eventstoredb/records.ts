import { SetupError } from '#stores/drivers';
import type { Position, StoredEvent } from '../event-store.js';
import type { Namespace } from './namespace.js';
import type { ReadReply, streams } from './protocol.js';

/** An event in the server's log, whoever wrote it. */
export type LogRecord = InstanceType<typeof streams.ReadResp.ReadEvent.RecordedEvent>;

/** Nothing for a reply that holds no event, such as the one for a stream that does not exist. */
export const recordOf = (reply: ReadReply): LogRecord | undefined => reply.getEvent()?.getEvent();

/**
 * The server's positions are pairs of byte offsets, commit and prepare. An append gives each event
 * its own offset as both. They differ only in a transaction of the old TCP protocol, whose events
 * share a commit offset. Only that one grows with the log, and it is exact up to 8 PiB.
 */
export function positionOf(record: LogRecord): Position {
  return Number(record.getCommitPosition());
}

export const sizeOf = (record: LogRecord): number =>
  record.getData_asU8().length + record.getCustomMetadata_asU8().length;

/** Gives nothing for the server's own events, for links, and for the streams of others. */
export function eventOf(record: LogRecord, namespace: Namespace): StoredEvent | undefined {
  const name = text(record.getStreamIdentifier()?.getStreamName_asU8() ?? new Uint8Array());
  const stream = namespace.streamOf(name);
  if (stream === undefined) return undefined;
  const type = record.getMetadataMap().get('type') ?? '';
  if (type.startsWith('$')) return undefined;

  const revision = Number(record.getStreamRevision());
  const data = parseObject(record.getData_asU8());
  const metadata = parseObject(record.getCustomMetadata_asU8());
  if (!data || !metadata || record.getCommitPosition() !== record.getPreparePosition()) {
    throw new SetupError(`Another program wrote event ${revision} of EventStoreDB stream ${name}`);
  }
  const id = record.getId()?.getString() ?? '';
  return {
    position: positionOf(record),
    stream,
    revision,
    id,
    type,
    data,
    metadata,
    bytes: sizeOf(record),
  };
}

function parseObject(bytes: Uint8Array): object | null {
  try {
    const value: unknown = JSON.parse(text(bytes));
    return typeof value === 'object' ? value : null;
  } catch {
    return null;
  }
}

function text({ buffer, byteOffset, byteLength }: Uint8Array): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString();
}
