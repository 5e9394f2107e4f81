import { SetupError } from '#stores/drivers';
import { shared } from './protocol.js';

/** With a dot, one namespace could lie inside another. A `$` marks the server's own streams. */
const NAME = /^[\w-]{1,64}$/;

/** The streams of one installation, on a server that may hold others. */
export class Namespace {
  private readonly prefix: string;

  constructor(name: string) {
    if (!NAME.test(name)) {
      throw new SetupError('An EventStoreDB namespace is 1 to 64 letters, digits, "_" or "-"');
    }
    // Not a hyphen: the server's categories end at the first one, as in `$ce-farthing.account`.
    this.prefix = `${name}.`;
  }

  /** The server's name for a stream. */
  nameOf(stream: string): string {
    return this.prefix + stream;
  }

  identify(stream: string): InstanceType<typeof shared.StreamIdentifier> {
    return new shared.StreamIdentifier().setStreamName(Buffer.from(this.nameOf(stream)));
  }

  /** The stream that the server knows by this name, if it is one of this namespace. */
  streamOf(name: string): string | undefined {
    return name.startsWith(this.prefix) ? name.slice(this.prefix.length) : undefined;
  }
}
