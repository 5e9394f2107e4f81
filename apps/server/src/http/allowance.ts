import { FairShare, type Problem, problem } from '#kernel/ledger';

const full = problem(
  'overloaded',
  503,
  'Too many requests are under way on this node. Nothing was done: send the request again.',
);
const overShare = problem(
  'rate_limited',
  429,
  'You have too many requests under way. Nothing was done: wait for some, and send it again.',
);

export interface Room {
  readonly requests: number;
  readonly bytes: number;
}

/** Room for requests and their bodies, of which each caller gets a fair share. */
export class Allowance {
  private readonly requests: FairShare;
  private readonly bytes: FairShare;

  constructor(room: Room) {
    this.requests = new FairShare(room.requests);
    this.bytes = new FairShare(room.bytes);
  }

  /** Takes the room, or says why not. */
  take(caller: string, requests: number, bytes: number): Problem | undefined {
    if (!this.requests.allows(caller, requests))
      return this.requests.heldBy(caller) > 0 ? overShare : full;
    if (!this.bytes.take(caller, bytes)) return this.bytes.heldBy(caller) > 0 ? overShare : full;
    this.requests.take(caller, requests);
    return undefined;
  }

  /** Gives back one request's room. */
  release(caller: string, bytes: number): void {
    this.requests.release(caller);
    this.bytes.release(caller, bytes);
  }
}
