import { BSON } from 'mongodb';

export type Fields = Record<string, unknown>;

export interface Request {
  readonly id: number;
  readonly operation: number;
  readonly wantsReply: boolean;
  readonly command: Fields;
}

const OP_REPLY = 1;
/** The driver opens each connection with this old form, and then goes over to `OP_MSG`. */
const OP_QUERY = 2004;
const OP_MSG = 2013;
const HEADER_BYTES = 16;
const MORE_TO_COME = 2;

/** Gives a function that takes a socket's chunks, and gives the requests that they complete. */
export function requestReader(): (chunk: Buffer) => Request[] {
  let chunks: Buffer[] = [];
  let missingBytes = HEADER_BYTES;
  return (chunk) => {
    chunks.push(chunk);
    missingBytes -= chunk.length;
    if (missingBytes > 0) return [];
    const requests: Request[] = [];
    for (let bytes = Buffer.concat(chunks); ;) {
      const length = bytes.length < HEADER_BYTES ? HEADER_BYTES : bytes.readInt32LE(0);
      if (bytes.length < length) {
        chunks = [bytes];
        missingBytes = length - bytes.length;
        return requests;
      }
      requests.push(decode(bytes.subarray(0, length)));
      bytes = bytes.subarray(length);
    }
  };
}

export function encodeReply(request: Request, reply: Fields): Buffer {
  const old = request.operation === OP_QUERY;
  const body = BSON.serialize(reply, { ignoreUndefined: true });
  // After the header: flags, cursor, offset and count in the old form; flags and kind in the new.
  const head = Buffer.alloc(HEADER_BYTES + (old ? 20 : 5));
  head.writeInt32LE(head.length + body.length, 0);
  head.writeInt32LE(request.id, 8);
  head.writeInt32LE(old ? OP_REPLY : OP_MSG, 12);
  if (old) head.writeInt32LE(1, head.length - 4);
  return Buffer.concat([head, body]);
}

function decode(message: Buffer): Request {
  const id = message.readInt32LE(4);
  const operation = message.readInt32LE(12);
  const flags = message.readInt32LE(HEADER_BYTES);
  let offset = HEADER_BYTES + 4;
  const text = (): string => {
    const start = offset;
    offset = message.indexOf(0, start) + 1;
    return message.toString('utf8', start, offset - 1);
  };
  const document = (): Fields => {
    const start = offset;
    offset += message.readInt32LE(start);
    return BSON.deserialize(message.subarray(start, offset));
  };

  if (operation === OP_QUERY) {
    text();
    // How many documents to skip and to return.
    offset += 8;
    return { id, operation, wantsReply: true, command: document() };
  }
  if (operation !== OP_MSG) throw new Error(`The MongoDB double has no operation ${operation}`);

  let body: Fields = {};
  const sequences: Record<string, Fields[]> = {};
  while (offset < message.length) {
    if (message[offset++] === 0) {
      body = document();
      continue;
    }
    const end = offset + message.readInt32LE(offset);
    offset += 4;
    const sequence: Fields[] = (sequences[text()] = []);
    while (offset < end) sequence.push(document());
  }
  return { id, operation, wantsReply: !(flags & MORE_TO_COME), command: { ...body, ...sequences } };
}
