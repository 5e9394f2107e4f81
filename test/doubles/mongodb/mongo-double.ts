import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { Timestamp } from 'mongodb';
import { Engine } from './engine.js';
import { describeRefusal, Refusal } from './refusal.js';
import { encodeReply, type Fields, type Request, requestReader } from './wire.js';

const HOST = '127.0.0.1';
const GREETINGS = ['hello', 'ismaster', 'isMaster'];

export interface FailureOptions {
  /** Fails only the statement at this place in a write, and carries out the others. */
  readonly statement?: number;
  /** Carries out the write, and reports the code as a failure of its write concern. */
  readonly writeConcern?: boolean;
}

interface Fault extends FailureOptions {
  readonly command: string;
  readonly code?: number;
  readonly loseReply?: boolean;
  readonly before?: () => unknown;
}

/**
 * Speaks MongoDB's protocol as the primary of a replica set of one, as far as the adapters need.
 * It has no users, so it refuses any credentials. Each fault strikes once, at the next command of
 * its name.
 */
export class MongoDouble {
  private readonly server = createServer({ noDelay: true }, (socket) => this.serve(socket));
  private readonly sockets = new Set<Socket>();
  private readonly engine = new Engine();
  private readonly faults: Fault[] = [];
  private recorded?: Fields[];
  private frozen?: { thawed: Promise<void>; thaw: () => void };
  private port = 0;
  private clock = 0;

  static async start(): Promise<MongoDouble> {
    const double = new MongoDouble();
    await double.restart();
    return double;
  }

  get url(): string {
    return `mongodb://${HOST}:${this.port}`;
  }

  /** How many documents all searches so far have looked at. */
  get examined(): number {
    return this.engine.examined;
  }

  /** How many connections are open. */
  get connections(): number {
    return this.sockets.size;
  }

  /** Breaks every connection and refuses new ones. The data stays. */
  async stop(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.sockets) socket.destroy();
    this.thaw();
    await closed;
  }

  /** Listens again on the same port, stopping first if need be. */
  async restart(): Promise<void> {
    await this.stop();
    await once(this.server.listen(this.port, HOST), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
  }

  /** Accepts connections and requests, and does nothing about them until `thaw`. */
  freeze(): void {
    let thaw = (): void => undefined;
    const thawed = new Promise<void>((resolve) => (thaw = resolve));
    this.frozen ??= { thawed, thaw };
  }

  thaw(): void {
    this.frozen?.thaw();
    this.frozen = undefined;
  }

  /** Carries out the command, and breaks its connection in place of the reply. */
  loseNextReply(command: string): void {
    this.faults.push({ command, loseReply: true });
  }

  failNext(command: string, code: number, options: FailureOptions = {}): void {
    this.faults.push({ command, code, ...options });
  }

  /** Holds the command back until the action is done, so that a test can stage a race. */
  beforeNext(command: string, action: () => unknown): void {
    this.faults.push({ command, before: action });
  }

  /** A list that gathers the commands from now on, but for greetings. */
  record(): Fields[] {
    return (this.recorded = []);
  }

  private serve(socket: Socket): void {
    const read = requestReader();
    let turn = Promise.resolve();
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket));
    // A client may hang up at any moment.
    socket.on('error', () => undefined);
    socket.on('data', (chunk) => {
      for (const request of read(chunk)) turn = turn.then(() => this.answer(socket, request));
    });
  }

  private async answer(socket: Socket, request: Request): Promise<void> {
    const [name = ''] = Object.keys(request.command);
    // As with a paused process, a request is carried out on thawing even if its sender has left.
    await this.frozen?.thawed;
    if (!this.server.listening) return;
    const place = this.faults.findIndex(({ command }) => command === name);
    const [fault] = place < 0 ? [] : this.faults.splice(place, 1);
    await fault?.before?.();

    let reply: Fields;
    try {
      reply = { ...this.execute(name, request.command, fault), ok: 1 };
    } catch (error) {
      reply = { ...describeRefusal(error), ok: 0 };
    }
    reply.operationTime = new Timestamp({ t: 1, i: ++this.clock });
    if (fault?.loseReply) socket.destroy();
    else if (request.wantsReply) socket.write(encodeReply(request, reply));
  }

  private execute(name: string, command: Fields, fault?: Fault): Fields {
    if (GREETINGS.includes(name)) return this.greeting();
    this.recorded?.push(command);
    if (name === 'ping' || name === 'endSessions') return {};
    if (name === 'saslStart') throw new Refusal(18, 'Authentication failed.');

    const { code, statement, writeConcern } = fault ?? {};
    const refusal = code === undefined ? undefined : new Refusal(code, `Injected failure ${code}`);
    if (refusal && statement === undefined && !writeConcern) throw refusal;
    const reply = this.engine.execute(name, command, (index) => {
      if (refusal && index === statement) throw refusal;
    });
    return writeConcern ? { ...reply, writeConcernError: describeRefusal(refusal) } : reply;
  }

  private greeting(): Fields {
    const me = `${HOST}:${this.port}`;
    return {
      helloOk: true,
      ismaster: true,
      isWritablePrimary: true,
      setName: 'double',
      hosts: [me],
      me,
      logicalSessionTimeoutMinutes: 30,
      maxBsonObjectSize: 16 * 1024 * 1024,
      maxMessageSizeBytes: 48_000_000,
      maxWriteBatchSize: 100_000,
      minWireVersion: 0,
      // That of MongoDB 7.0.
      maxWireVersion: 21,
    };
  }
}
