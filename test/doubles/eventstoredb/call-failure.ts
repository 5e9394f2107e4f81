import { Metadata, type status } from '@grpc/grpc-js';

/** Ends a whole gRPC call. EventStoreDB puts the particulars in the trailers. */
export class CallFailure extends Error {
  readonly metadata = new Metadata();

  constructor(
    readonly code: status,
    message: string,
    trailers: Record<string, string> = {},
  ) {
    super(message);
    for (const [key, value] of Object.entries(trailers)) this.metadata.set(key, value);
  }
}
