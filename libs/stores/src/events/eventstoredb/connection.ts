import { type Call, status, type StatusObject } from '@grpc/grpc-js';
import { PAGE_BYTES } from '#stores/drivers';
import { AppendCall } from './append-call.js';
import { openClient } from './channel.js';
import { discoverLeader } from './discovery.js';
import { failureOf, unavailable } from './failures.js';
import {
  type AppendReply,
  type AppendRequest,
  type ReadReply,
  type ReadRequest,
  type StreamsClient,
  streamsService,
} from './protocol.js';
import { type LogRecord, recordOf, sizeOf } from './records.js';
import type { Settings } from './settings.js';

/** A channel to the node that is taken for the leader. After a fault it is replaced, not mended. */
export class Connection {
  /** It takes no new work, and closes when the work that it has is over. */
  retired = false;
  private users = 0;
  private readonly closing = new AbortController();
  private readonly calls = new Set<Call>();
  private address: Promise<string> | string | undefined;
  private client: StreamsClient | undefined;
  private appends: AppendCall | undefined;

  constructor(
    private readonly settings: Settings,
    leader?: string,
  ) {
    // A lone node is used as it is named: behind a mapped port, it gossips an unreachable address.
    this.address = leader ?? (settings.discover ? undefined : settings.addresses[0]);
  }

  async append(request: AppendRequest): Promise<AppendReply> {
    const client = await this.connect();
    this.appends ??= new AppendCall(
      this.track(client.batchAppend(this.settings.headers.clone())),
      () => this.retire(),
    );
    return this.appends.send(request);
  }

  /** It ends the call early once the records after the first `skipped` have `PAGE_BYTES`. */
  async read(request: ReadRequest, skipped: number, onProgress: () => void): Promise<LogRecord[]> {
    const client = await this.connect();
    const call = this.track(client.read(request, this.settings.headers.clone()));
    return new Promise((resolve, reject) => {
      const records: LogRecord[] = [];
      let bytes = 0;
      let succeeded = false;
      call.on('data', (reply: ReadReply) => {
        onProgress();
        const record = recordOf(reply);
        if (!record || bytes >= PAGE_BYTES) return;
        if (records.push(record) > skipped) bytes += sizeOf(record);
        if (bytes < PAGE_BYTES) return;
        resolve(records);
        call.cancel();
      });
      call.on('error', (error) => reject(failureOf(error)));
      // The replies of a broken call end too, and must not pass for the end of a stream.
      call.on('status', ({ code }: StatusObject) => {
        succeeded = code === status.OK;
        if (succeeded && call.readableEnded) resolve(records);
      });
      call.on('end', () => {
        if (succeeded) resolve(records);
      });
    });
  }

  acquire(): void {
    this.users++;
  }

  release(): void {
    this.users--;
    this.closeIfDone();
  }

  retire(): void {
    this.retired = true;
    this.closeIfDone();
  }

  private async connect(): Promise<StreamsClient> {
    const { signal } = this.closing;
    const address = await (this.address ??= discoverLeader(this.settings, signal));
    if (signal.aborted) throw unavailable('the connection was closed');
    const { channelCredentials } = this.settings;
    this.client ??= openClient(streamsService.StreamsClient, address, channelCredentials, signal);
    return this.client;
  }

  private track<Opened extends Call>(call: Opened): Opened {
    this.calls.add(call);
    call.on('status', () => this.calls.delete(call));
    return call;
  }

  private closeIfDone(): void {
    if (!this.retired || this.users > 0 || this.closing.signal.aborted) return;
    // Closing a channel leaves its calls running, and they would keep the process alive.
    for (const call of this.calls) call.cancel();
    this.closing.abort();
  }
}
