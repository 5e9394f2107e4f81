import { type Append, type EventRecord, NO_STREAM, RevisionConflict } from '../event-store.js';
import { accessDenied, eventsRemoved, unavailable } from './failures.js';
import type { Namespace } from './namespace.js';
import { type AppendReply, type AppendRequest, shared, streams } from './protocol.js';

const MAX_APPEND_BYTES = 1024 * 1024;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

type Message = InstanceType<typeof streams.BatchAppendReq.ProposedMessage>;

/** Checks and serializes everything here, so that a bad append never joins the shared call. */
export function appendRequest(append: Append, namespace: Namespace): AppendRequest {
  const { stream, expectedRevision, events } = append;
  // The server would report success for an empty append.
  if (events.length === 0) throw new RangeError('An append needs an event');
  // To the server, other negative numbers mean "any revision", where a repeat may be written twice.
  if (!Number.isSafeInteger(expectedRevision) || expectedRevision < NO_STREAM) {
    throw new RangeError(`${expectedRevision} is not a revision`);
  }
  const messages = events.map(toMessage);
  if (messages.reduce((bytes, message) => bytes + sizeOf(message), 0) > MAX_APPEND_BYTES) {
    throw new RangeError(`An append to stream ${stream} holds more than 1 MiB`);
  }

  // No deadline is sent: it would be a time of day, and fail every append if the clocks differed.
  const options = new streams.BatchAppendReq.Options();
  options.setStreamIdentifier(namespace.identify(stream));
  // The stubs do not export the `Empty` that this field names, and theirs is the same on the wire.

  if (expectedRevision === NO_STREAM) options.setNoStream(new shared.Empty());
  else options.setStreamPosition(String(expectedRevision));
  return new streams.BatchAppendReq()
    .setOptions(options)
    .setProposedMessagesList(messages)
    .setIsFinal(true);
}

/** Throws unless the reply says that the events stand at the revisions asked for. */
export function checkAppended(reply: AppendReply, append: Append, namespace: Namespace): void {
  const { stream, expectedRevision, events } = append;
  const success = reply.getSuccess();
  if (success) {
    // A repeat reports the revision of its own last event. Another revision means that the stream
    // was soft-deleted: the server takes it for a new one, but numbers on from where it was.
    if (Number(success.getCurrentRevision()) === expectedRevision + events.length) return;
    throw eventsRemoved(namespace.nameOf(stream));
  }

  const kind = reply.getError()?.getDetails()?.getTypeName().split('.').at(-1);
  const reason = reply.getError()?.getMessage() ?? 'it gave no reason';
  switch (kind) {
    case 'WrongExpectedVersion':
      throw new RevisionConflict(append);
    case 'StreamDeleted':
      throw eventsRemoved(namespace.nameOf(stream));
    case 'AccessDenied':
      throw accessDenied();
    case 'BadRequest':
    case 'MaximumAppendSizeExceeded':
    case 'MaximumAppendEventSizeExceeded':
      throw new RangeError(`EventStoreDB refused an append to stream ${stream}: ${reason}`);
    default:
      throw unavailable(`an append was not confirmed: ${reason}`);
  }
}

function toMessage({ id, type, data, metadata }: EventRecord): Message {
  if (!UUID.test(id)) throw new RangeError(`Event id ${id} is not a UUID in lower case`);
  // Such an event would be written, and then be hidden from the log as one of the server's own.
  if (type.startsWith('$')) throw new RangeError(`Event type ${type} is the server's to use`);
  const message = new streams.BatchAppendReq.ProposedMessage()
    .setId(new shared.UUID().setString(id))
    .setData(Buffer.from(JSON.stringify(data)))
    .setCustomMetadata(Buffer.from(JSON.stringify(metadata)));
  message.getMetadataMap().set('type', type).set('content-type', 'application/json');
  return message;
}

function sizeOf(message: Message): number {
  return message.getData().length + message.getCustomMetadata().length;
}
