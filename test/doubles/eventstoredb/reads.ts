import { status } from '@grpc/grpc-js';
import { CallFailure } from './call-failure.js';
import type { MemoryLog, Recorded } from './memory-log.js';
import { type ReadReply, type ReadRequest, shared, streams } from './protocol.js';

/** Reads a stream or the log forwards, or the log backwards from its end. */
export function answerRead(log: MemoryLog, request: ReadRequest): ReadReply[] {
  const options = request.getOptions();
  if (!options?.hasCount() || options.hasFilter()) throw unsupported();
  const count = Number(options.getCount());
  const [stream, all] = [options.getStream(), options.getAll()];

  if (options.getReadDirection() === streams.ReadReq.Options.ReadDirection.BACKWARDS) {
    if (!all?.hasEnd()) throw unsupported();
    return log.readBackwards(count).map(toReply);
  }
  if (all && !all.hasEnd()) {
    const records = log.readForwards(Number(all.getPosition()?.getCommitPosition() ?? 0), count);
    if (!records) throw new CallFailure(status.UNKNOWN, 'No record begins at that position');
    return records.map(toReply);
  }

  const identifier = stream?.getStreamIdentifier();
  if (!stream || !identifier || stream.hasEnd()) throw unsupported();
  const name = Buffer.from(identifier.getStreamName_asU8()).toString();
  if (log.exists(name)) {
    return log.readStream(name, Number(stream.getRevision()), count).map(toReply);
  }
  const notFound = new streams.ReadResp.StreamNotFound().setStreamIdentifier(identifier);
  return [new streams.ReadResp().setStreamNotFound(notFound)];
}

function toReply(record: Recorded): ReadReply {
  const event = new streams.ReadResp.ReadEvent.RecordedEvent()
    .setId(new shared.UUID().setString(record.id))
    .setStreamIdentifier(new shared.StreamIdentifier().setStreamName(Buffer.from(record.stream)))
    .setStreamRevision(String(record.revision))
    .setCommitPosition(String(record.commit))
    .setPreparePosition(String(record.prepare))
    .setData(record.data)
    .setCustomMetadata(record.metadata);
  event.getMetadataMap().set('type', record.type).set('content-type', record.contentType);
  return new streams.ReadResp().setEvent(
    new streams.ReadResp.ReadEvent().setEvent(event).setCommitPosition(String(record.commit)),
  );
}

function unsupported(): CallFailure {
  return new CallFailure(status.UNIMPLEMENTED, 'The double does not know this kind of read');
}
