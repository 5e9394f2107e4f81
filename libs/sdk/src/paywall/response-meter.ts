import type { ServerResponse } from 'node:http';
import { sendTrouble } from './paywall-request.js';
import type { Outcome } from './types.js';

export const HOLD_SECONDS = 120;
/** How long a purchase is free again, where the seller does not say. */
export const DEFAULT_REDELIVERY_SECONDS = 24 * 60 * 60;
const EXTEND_EVERY_MS = 40_000;
/** How long a body of unknown length may go on after its customer has left, to show how near its end was. */
export const LINGER_MS = 1500;

const notSettled = {
  status: 503,
  code: 'delivery_not_settled',
  detail: 'The payment could not be completed. Try again.',
};

export interface Settler {
  finish(outcome: Outcome): Promise<unknown>;
  extend?(): Promise<unknown>;
  onError?(error: unknown): void;
}

type Chunk = string | Uint8Array;
type Parameters = [
  chunk?: Chunk | (() => void),
  encoding?: BufferEncoding | (() => void),
  done?: () => void,
];

const sizeOf = ([chunk, encoding]: Parameters): number =>
  chunk && typeof chunk !== 'function'
    ? Buffer.byteLength(chunk, typeof encoding === 'string' ? encoding : undefined)
    : 0;

export const delivers = ({ statusCode, req }: ServerResponse): boolean =>
  statusCode >= 200 && statusCode < 300 && req.method !== 'HEAD';

/**
 * Watches a response, whoever writes it, and reports once how it ended.
 *
 * The end of the body waits for that report. So nobody has the whole without paying, and a customer
 * who reloads the instant that it arrives finds the right to do so already there.
 */
export function meter(response: ServerResponse, settler: Settler): Promise<void> {
  return new Promise((resolve) => new Meter(response, settler, resolve));
}

class Meter {
  private readonly write: (...parameters: Parameters) => boolean;
  private readonly end: (...parameters: Parameters) => void;
  private readonly extending: NodeJS.Timeout;
  private lingering: NodeJS.Timeout | undefined;
  private producedBytes = 0;
  private sentBytes = 0;
  private reported = false;
  private keptBack: Parameters | undefined;

  constructor(
    private readonly response: ServerResponse,
    private readonly settler: Settler,
    private readonly onReported: () => void,
  ) {
    this.write = response.write.bind(response) as Meter['write'];
    this.end = response.end.bind(response) as Meter['end'];
    response.write = ((...parameters: Parameters) =>
      this.onWrite(parameters)) as typeof response.write;
    response.end = ((...parameters: Parameters) => {
      this.onEnd(parameters);
      return response;
    }) as typeof response.end;

    // With the hold gone nothing can be charged, so nothing more may be sent.
    const extend = () =>
      void settler.extend?.().catch((error: unknown) => response.destroy(error as Error));
    this.extending = setInterval(extend, EXTEND_EVERY_MS).unref();
    if (response.destroyed) this.onClose();
    else response.once('close', () => this.onClose());
  }

  private get delivers(): boolean {
    return delivers(this.response);
  }

  private get declaredBytes(): number | undefined {
    const length = this.response.getHeader('Content-Length');
    return length === undefined ? undefined : Number(length);
  }

  private onWrite(parameters: Parameters): boolean {
    const size = sizeOf(parameters);
    this.producedBytes += size;
    if (this.response.destroyed) return true;
    if (this.delivers && this.producedBytes >= (this.declaredBytes ?? Infinity)) {
      // The writer may wait for its callback before it ends the response, so call that now.
      this.keptBack ??= parameters.filter((each) => typeof each !== 'function') as Parameters;
      process.nextTick(parameters.find((each) => typeof each === 'function') ?? (() => undefined));
      return true;
    }
    this.sentBytes += size;
    return this.write(...parameters);
  }

  private onEnd(parameters: Parameters): void {
    this.producedBytes += sizeOf(parameters);
    if (this.response.destroyed) {
      this.reportLeaving(this.producedBytes);
      return;
    }
    const short = this.delivers && this.producedBytes < (this.declaredBytes ?? 0);
    const complete = this.delivers && !short;
    this.report({ result: complete ? 'complete' : 'failed' }, (settled) => {
      if (short) this.response.destroy();
      else if (complete && !settled) {
        this.response.write = this.write as typeof this.response.write;
        this.response.end = this.end as typeof this.response.end;
        sendTrouble(this.response, notSettled);
      } else {
        if (this.keptBack) this.write(...this.keptBack);
        this.end(...parameters);
      }
    });
  }

  private onClose(): void {
    if (this.reported) return;
    const total =
      /\/(\d+)$/.exec(String(this.response.getHeader('Content-Range')))?.[1] ?? this.declaredBytes;
    if (total !== undefined || this.sentBytes === 0 || this.response.errored)
      this.reportLeaving(total === undefined ? undefined : Number(total));
    else this.lingering = setTimeout(() => this.reportLeaving(undefined), LINGER_MS);
  }

  /** A response that its writer destroyed with an error is the seller's failure, and not the customer's leaving. */
  private reportLeaving(totalBytes: number | undefined): void {
    const { sentBytes } = this;
    const failed = !this.delivers || sentBytes === 0 || this.response.errored;
    this.report(failed ? { result: 'failed' } : { result: 'abandoned', sentBytes, totalBytes });
  }

  private report(outcome: Outcome, then?: (settled: boolean) => void): void {
    if (this.reported) return;
    this.reported = true;
    clearInterval(this.extending);
    clearTimeout(this.lingering);
    void this.settler
      .finish(outcome)
      .then(
        () => true,
        (error: unknown) => {
          this.settler.onError?.(error);
          return false;
        },
      )
      .then(then)
      .catch((error: unknown) => this.response.destroy(error as Error))
      .finally(this.onReported);
  }
}
