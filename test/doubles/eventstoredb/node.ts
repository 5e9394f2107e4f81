import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Metadata,
  type sendUnaryData,
  Server,
  type ServerDuplexStream,
  type ServerWritableStream,
  status,
} from '@grpc/grpc-js';
import { answerAppend, refusal } from './appends.js';
import { CallFailure } from './call-failure.js';
import type { MemoryLog } from './memory-log.js';
import {
  type AppendReply,
  type AppendRequest,
  features,
  featuresService,
  gossip,
  gossipService,
  type ReadReply,
  type ReadRequest,
  streamsService,
} from './protocol.js';
import { answerRead } from './reads.js';

export const HOST = '127.0.0.1';

type AppendCall = ServerDuplexStream<AppendRequest, AppendReply>;
type ReadCall = ServerWritableStream<ReadRequest, ReadReply>;

/** What the nodes of one cluster have in common. Replication takes no time. */
export interface Cluster {
  readonly log: MemoryLog;
  leader?: Node;
}

/** An append as it arrives, with the things that a fault can do in place of answering it. */
export interface Arrival {
  readonly write: () => void;
  readonly reportTimeout: () => void;
  readonly breakCall: () => void;
  readonly endCall: () => void;
}

/** One node's gRPC services, and the faults that it has been given. */
export class Node {
  port = 0;
  refusesCredentials = false;
  readPauseMs = 0;
  /** Each takes one append, in turn. */
  readonly appendFaults: ((arrival: Arrival) => void)[] = [];
  /** Each breaks one read, after this many replies. */
  readonly readFaults: number[] = [];
  readonly openCalls = new Set<AppendCall | ReadCall>();
  /** The work that waits while the node is frozen. */
  held: (() => void)[] | undefined;

  constructor(readonly cluster: Cluster) {}

  newServer(): Server {
    const server = new Server();
    server.addService(streamsService.StreamsService, {
      read: (call: ReadCall) => {
        this.track(call);
        this.whenAwake(() => {
          this.read(call).catch((error: unknown) => call.emit('error', error));
        });
      },
      batchAppend: (call: AppendCall) => {
        this.track(call);
        call.on('data', (request: AppendRequest) => {
          this.whenAwake(() => this.append(call, request));
        });
      },
    });
    server.addService(gossipService.GossipService, {
      read: (_: unknown, reply: sendUnaryData<unknown>) => {
        this.whenAwake(() => reply(null, this.clusterInfo()));
      },
    });
    server.addService(featuresService.ServerFeaturesService, {
      // This makes `EventStoreDBClient` append through `batchAppend`, the only way offered here.
      getSupportedMethods: (_: unknown, reply: sendUnaryData<unknown>) => {
        const method = new features.SupportedMethod()
          .setServiceName('event_store.client.streams.streams')
          .setMethodName('batchappend');
        this.whenAwake(() => reply(null, new features.SupportedMethods().setMethodsList([method])));
      },
    });
    return server;
  }

  private async read(call: ReadCall): Promise<void> {
    const failure = this.failureFor(call.metadata);
    if (failure) throw failure;
    const breakAfter = this.readFaults.shift();
    for (const reply of answerRead(this.cluster.log, call.request).slice(0, breakAfter)) {
      if (this.readPauseMs > 0) await sleep(this.readPauseMs);
      if (call.cancelled) return;
      call.write(reply);
    }
    if (breakAfter !== undefined) throw broken();
    call.end();
  }

  private append(call: AppendCall, request: AppendRequest): void {
    const { log } = this.cluster;
    const send = (reply: AppendReply): void => {
      if (call.writable) call.write(reply);
    };
    const failure = this.failureFor(call.metadata);
    if (failure) {
      call.emit('error', failure);
      return;
    }
    const fault = this.appendFaults.shift();
    if (!fault) {
      send(answerAppend(log, request));
      return;
    }
    fault({
      write: () => answerAppend(log, request),
      reportTimeout: () => send(refusal(request, 'Timeout')),
      breakCall: () => call.emit('error', broken()),
      endCall: () => call.end(),
    });
  }

  private failureFor(headers: Metadata): CallFailure | undefined {
    if (this.refusesCredentials) return new CallFailure(status.UNAUTHENTICATED, 'Unauthorized');
    const { leader } = this.cluster;
    if (leader === this || headers.get('requires-leader')[0] !== 'true') return undefined;
    if (!leader) return new CallFailure(status.UNKNOWN, 'No leader is known');
    return new CallFailure(status.NOT_FOUND, 'Another node leads', {
      exception: 'not-leader',
      'leader-endpoint-host': HOST,
      'leader-endpoint-port': String(leader.port),
    });
  }

  private clusterInfo(): InstanceType<typeof gossip.ClusterInfo> {
    const { LEADER, FOLLOWER } = gossip.MemberInfo.VNodeState;
    const { leader } = this.cluster;
    const members = [...new Set<Node>([this, leader ?? this])].map((node) =>
      new gossip.MemberInfo()
        .setIsAlive(true)
        .setState(node === leader ? LEADER : FOLLOWER)
        .setHttpEndPoint(new gossip.EndPoint().setAddress(HOST).setPort(node.port)),
    );
    return new gossip.ClusterInfo().setMembersList(members);
  }

  private track(call: AppendCall | ReadCall): void {
    this.openCalls.add(call);
    call.on('close', () => this.openCalls.delete(call));
  }

  private whenAwake(work: () => void): void {
    if (this.held) this.held.push(work);
    else work();
  }
}

function broken(): CallFailure {
  return new CallFailure(status.UNAVAILABLE, 'The connection broke');
}
