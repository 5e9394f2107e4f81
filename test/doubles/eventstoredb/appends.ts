import { type Expected, type MemoryLog, type Proposed, sizeOf } from './memory-log.js';
import { type AppendReply, type AppendRequest, rpc, shared, streams } from './protocol.js';

const MAX_APPEND_BYTES = 1024 * 1024;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A status whose `details` are present but empty: the stubs export no class to make them with. */
const STATUS_WITH_DETAILS = Uint8Array.of(0x1a, 0);

/** Carries out an append that came whole, in one message. */
export function answerAppend(log: MemoryLog, request: AppendRequest): AppendReply {
  const options = request.getOptions();
  const name = options?.getStreamIdentifier()?.getStreamName_asU8();
  const events = request.getProposedMessagesList().map((message): Proposed => ({
    id: message.getId()?.getString() ?? '',
    type: message.getMetadataMap().get('type') ?? '',
    contentType: message.getMetadataMap().get('content-type') ?? '',
    data: message.getData_asU8(),
    metadata: message.getCustomMetadata_asU8(),
  }));
  const wellFormed = events.length > 0 && events.every(({ id, type }) => UUID.test(id) && type);
  if (!options || !name || !request.getIsFinal() || options.hasStreamExists() || !wellFormed) {
    return refusal(request, 'BadRequest');
  }
  if (events.reduce((bytes, event) => bytes + sizeOf(event), 0) > MAX_APPEND_BYTES) {
    return refusal(request, 'MaximumAppendSizeExceeded');
  }

  let expected: Expected = 'any';
  if (options.hasNoStream()) expected = -1;
  if (options.hasStreamPosition()) expected = Number(options.getStreamPosition());
  const last = log.append(Buffer.from(name).toString(), expected, events);
  if (!last) return refusal(request, 'WrongExpectedVersion');

  const position = new shared.AllStreamPosition()
    .setCommitPosition(String(last.commit))
    .setPreparePosition(String(last.prepare));
  const success = new streams.BatchAppendResp.Success()
    .setCurrentRevision(String(last.revision))
    .setPosition(position);
  return replyTo(request).setSuccess(success);
}

/** The answer to one append that failed. The call that it came on stays open. */
export function refusal(request: AppendRequest, kind: string): AppendReply {
  const error = rpc.Status.deserializeBinary(STATUS_WITH_DETAILS).setMessage(kind);
  error.getDetails()?.pack(new Uint8Array(), `event_store.client.${kind}`);
  return replyTo(request).setError(error);
}

function replyTo(request: AppendRequest): AppendReply {
  return new streams.BatchAppendResp()
    .setCorrelationId(request.getCorrelationId())
    .setStreamIdentifier(request.getOptions()?.getStreamIdentifier());
}
