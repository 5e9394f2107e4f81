import { type Server, ServerCredentials } from '@grpc/grpc-js';
import { MemoryLog } from './memory-log.js';
import { type Cluster, HOST, Node } from './node.js';

/** How a client comes to miss the answer to an append. */
export type Loss = 'broken call' | 'ended call' | 'server timeout' | 'silence';

/**
 * Stands in for an EventStoreDB node on a local port, speaking as much of its protocol as Farthing
 * uses. It has no TLS, subscriptions or plain appends.
 */
export class EventStoreDbDouble {
  private readonly node: Node;
  private server: Server | undefined;

  private constructor(cluster: Cluster) {
    this.node = new Node(cluster);
  }

  static async start(): Promise<EventStoreDbDouble> {
    const double = new EventStoreDbDouble({ log: new MemoryLog() });
    double.lead();
    await double.restart();
    return double;
  }

  /** The URL of a cluster of these nodes. */
  static urlOf(...nodes: EventStoreDbDouble[]): string {
    return `esdb://${nodes.map(({ node }) => `${HOST}:${node.port}`).join(',')}?tls=false`;
  }

  get url(): string {
    return EventStoreDbDouble.urlOf(this);
  }

  get log(): MemoryLog {
    return this.node.cluster.log;
  }

  /** The reads and append calls that have neither ended nor been cancelled. */
  get openCalls(): number {
    return this.node.openCalls.size;
  }

  /** Starts another node over the same log. It must be stopped too. */
  async startFollower(): Promise<EventStoreDbDouble> {
    const follower = new EventStoreDbDouble(this.node.cluster);
    await follower.restart();
    return follower;
  }

  /** From now on, the other nodes send their clients here. */
  lead(): void {
    this.node.cluster.leader = this.node;
  }

  /** Leaves the cluster with no leader, as during an election. */
  resign(): void {
    this.node.cluster.leader = undefined;
  }

  /** Drops every connection, as a killed server would. The log is kept. */
  async stop(): Promise<void> {
    this.server?.forceShutdown();
    this.server = undefined;
    this.node.held = undefined;
  }

  /** Listens again on the same port. */
  async restart(): Promise<void> {
    await this.stop();
    const server = (this.server = this.node.newServer());
    this.node.port = await new Promise((resolve, reject) => {
      const address = `${HOST}:${this.node.port}`;
      server.bindAsync(address, ServerCredentials.createInsecure(), (error, port) => {
        if (error) reject(error);
        else resolve(port);
      });
    });
  }

  /** Takes calls, and answers none. */
  freeze(): void {
    this.node.held ??= [];
  }

  /** Carries out what arrived meanwhile, even appends whose senders have given up. */
  thaw(): void {
    const held = this.node.held ?? [];
    this.node.held = undefined;
    for (const work of held) work();
  }

  /** The next append is written, and its sender is not told. */
  loseNextReply(loss: Loss = 'broken call'): void {
    this.node.appendFaults.push((arrival) => {
      arrival.write();
      if (loss === 'broken call') arrival.breakCall();
      if (loss === 'ended call') arrival.endCall();
      if (loss === 'server timeout') arrival.reportTimeout();
    });
  }

  /** The next append fails before it is written. */
  failNextAppend(): void {
    this.node.appendFaults.push(({ breakCall }) => breakCall());
  }

  /** The next append is reported as timed out, and carried out when the function given is called. */
  delayNextAppend(): () => void {
    let carryOut: (() => void) | undefined;
    this.node.appendFaults.push(({ write, reportTimeout }) => {
      carryOut = write;
      reportTimeout();
    });
    return () => {
      if (!carryOut) throw new Error('The append to delay has not arrived');
      carryOut();
    };
  }

  breakNextRead(afterEvents = 0): void {
    this.node.readFaults.push(afterEvents);
  }

  /** Pauses before each event of a read. */
  slowReads(pauseMs: number): void {
    this.node.readPauseMs = pauseMs;
  }

  /** Answers as to a wrong password, whatever is sent: without TLS, clients send none. */
  refuseCredentials(refuse = true): void {
    this.node.refusesCredentials = refuse;
  }
}
