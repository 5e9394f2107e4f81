import type { OutgoingHttpHeader, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { PassThrough } from 'node:stream';
import { LOOK_AHEAD_BYTES } from './embedded-identifier.js';

/** Writes another answer in place of a response, all at once. */
export type Replacement = () => void;

/**
 * Called once a response's status and headers are set, with its body as that comes. It gives nothing
 * to let the response pass at once. Otherwise the response waits for its verdict, which never rejects.
 */
export type ResponseCheck = (
  body: AsyncIterable<Buffer>,
) => Promise<Replacement | undefined> | undefined;

type Method = (...parameters: unknown[]) => unknown;
const METHODS = ['writeHead', 'flushHeaders', 'write', 'end'] as const;
type MethodName = (typeof METHODS)[number];

/** Keeps the start of a response back, whoever writes it, while that is examined. */
export function screen(response: ServerResponse, examine: ResponseCheck): void {
  new ResponseInspector(response, examine).install();
}

class ResponseInspector {
  private state: 'unstarted' | 'holding' | 'passing' | 'discarding' = 'unstarted';
  private readonly methods: Record<MethodName, Method>;
  private readonly inner: Record<MethodName, Method>;
  private readonly body = new PassThrough();
  private readonly held: [MethodName, ...unknown[]][] = [];
  private heldBytes = 0;
  private readonly headersBefore: OutgoingHttpHeaders;

  constructor(
    private readonly response: ServerResponse,
    private readonly examine: ResponseCheck,
  ) {
    this.methods = response as unknown as Record<MethodName, Method>;
    this.inner = this.currentMethods();
    this.headersBefore = response.getHeaders();
  }

  install(): void {
    for (const name of METHODS) this.methods[name] = (...parameters) => this.call(name, parameters);
  }

  private currentMethods(): Record<MethodName, Method> {
    const { writeHead, flushHeaders, write, end } = this.methods;
    return { writeHead, flushHeaders, write, end };
  }

  private call(name: MethodName, parameters: unknown[]): unknown {
    if (this.state === 'unstarted') {
      if (name === 'writeHead') parameters = this.takeHead(parameters);
      this.start();
    }
    if (this.state === 'passing') return this.inner[name].apply(this.response, parameters);

    // A writer may wait for its callback before it gives the part that would end the wait.
    const done = parameters.find((each) => typeof each === 'function');
    if (done) process.nextTick(done);
    if (this.state === 'holding')
      this.hold(
        name,
        parameters.filter((each) => each !== done),
      );
    return name === 'write' ? !this.full : this.response;
  }

  private get full(): boolean {
    return this.state === 'holding' && this.heldBytes >= LOOK_AHEAD_BYTES;
  }

  /** Sets what `writeHead` was given without fixing it, and gives the parameters that are left. */
  private takeHead([status, ...rest]: unknown[]): unknown[] {
    const { response } = this;
    response.statusCode = status as number;
    const given = rest.find((each) => typeof each === 'object') as
      OutgoingHttpHeaders | string[] | null | undefined;
    if (Array.isArray(given)) {
      const list = (Array.isArray(given[0]) ? given.flat() : given).values();
      const pairs = Array.from(list, (name) => [name, list.next().value as string] as const);
      for (const [name] of pairs) response.removeHeader(name);
      for (const [name, value] of pairs) response.appendHeader(name, value);
    } else {
      this.setHeaders(given ?? {});
    }
    return [status, ...rest.filter((each) => typeof each === 'string')];
  }

  private setHeaders(headers: OutgoingHttpHeaders): void {
    for (const [name, value] of Object.entries(headers))
      this.response.setHeader(name, value as OutgoingHttpHeader);
  }

  private start(): void {
    const { response } = this;
    const verdict = this.examine(this.body);
    this.state = verdict ? 'holding' : 'passing';
    if (!verdict) return;
    // A writer that fails midway must break the connection, and not append its error page.
    Object.defineProperty(response, 'headersSent', { value: true, configurable: true });
    response.once('close', () => this.body.end());
    verdict
      .then((replacement) => {
        const blocked = this.full;
        Reflect.deleteProperty(response, 'headersSent');
        if (replacement) this.replace(replacement);
        else this.release();
        if (blocked && !response.writableNeedDrain) response.emit('drain');
      })
      .catch((error: unknown) => response.destroy(error as Error));
  }

  private hold(name: MethodName, [chunk, encoding, ...rest]: unknown[]): void {
    if (name === 'write' || name === 'end') {
      // A copy, since the writer has been told that it may use its buffer again.
      const bytes = Buffer.from((chunk ?? '') as string, encoding as BufferEncoding | undefined);
      this.held.push([name, bytes]);
      this.heldBytes += bytes.length;
      if (this.body.writable) this.body.write(bytes);
      if (name === 'end') this.body.end();
    } else if (this.held.length === 0) {
      this.held.push([name, chunk, encoding, ...rest]);
    }
  }

  private release(): void {
    this.state = 'passing';
    for (const [name, ...parameters] of this.held.splice(0))
      this.inner[name].apply(this.response, parameters);
  }

  private replace(replacement: Replacement): void {
    const { response } = this;
    // A cookie or a `Location` may be as much a part of the content as its body.
    for (const name of response.getHeaderNames()) response.removeHeader(name);
    this.setHeaders(this.headersBefore);
    // What has wrapped the response since, such as a compressor, is in the middle of the other body.
    const outer = this.currentMethods();
    Object.assign(this.methods, this.inner);
    replacement();
    Object.assign(this.methods, outer);
    this.state = 'discarding';
    this.held.length = 0;
  }
}
