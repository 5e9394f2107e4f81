import { LOG_START, type Position } from '../event-store.js';
import type { Namespace } from './namespace.js';
import { type ReadRequest, shared, streams } from './protocol.js';

const { Options } = streams.ReadReq;

export function streamRequest(
  namespace: Namespace,
  stream: string,
  fromRevision: number,
  count: number,
): ReadRequest {
  const from = new Options.StreamOptions()
    .setStreamIdentifier(namespace.identify(stream))
    .setRevision(unsigned(fromRevision));
  return request(new Options().setStream(from), count);
}

/** The read includes the event at `from`. */
export function logRequest(from: Position, count: number): ReadRequest {
  const all = new Options.AllOptions();
  if (from === LOG_START) all.setStart(new shared.Empty());
  else {
    const offset = unsigned(from);
    all.setPosition(new Options.Position().setCommitPosition(offset).setPreparePosition(offset));
  }
  return request(new Options().setAll(all), count);
}

export function headRequest(): ReadRequest {
  const all = new Options.AllOptions().setEnd(new shared.Empty());
  return request(new Options().setAll(all).setReadDirection(Options.ReadDirection.BACKWARDS), 1);
}

function request(options: InstanceType<typeof Options>, count: number): ReadRequest {
  options
    .setCount(unsigned(count))
    .setNoFilter(new shared.Empty())
    .setUuidOption(new Options.UUIDOption().setString(new shared.Empty()));
  return new streams.ReadReq().setOptions(options);
}

/** A bad number would otherwise fail inside gRPC, and look like an outage. */
function unsigned(value: number): string {
  if (!Number.isSafeInteger(value) || value < 0) {
    throw new RangeError(`${value} is not a revision, a position or a count`);
  }
  return String(value);
}
