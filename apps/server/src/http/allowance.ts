import { type Problem, problem } from '#ledger';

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

/** Room for requests and their bodies. No caller gets over half, so none alone can shut out the rest. */
export class Allowance {
  private readonly used = { requests: 0, bytes: 0 };
  private readonly shares = new Map<string, { requests: number; bytes: number }>();

  constructor(private readonly room: Room) {}

  /** Takes the room, or says why not. */
  take(caller: string, requests: number, bytes: number): Problem | undefined {
    const { room, used } = this;
    const share = this.shares.get(caller) ?? { requests: 0, bytes: 0 };
    if (share.requests + requests > room.requests / 2 || share.bytes + bytes > room.bytes / 2)
      return overShare;
    if (used.requests + requests > room.requests || used.bytes + bytes > room.bytes) return full;
    if (share.requests === 0) this.shares.set(caller, share);
    share.requests += requests;
    share.bytes += bytes;
    used.requests += requests;
    used.bytes += bytes;
    return undefined;
  }

  /** Gives back one request's room. */
  release(caller: string, bytes: number): void {
    const share = this.shares.get(caller);
    if (!share) throw new Error('Room was released that nobody had taken');
    if (--share.requests === 0) this.shares.delete(caller);
    share.bytes -= bytes;
    this.used.requests--;
    this.used.bytes -= bytes;
  }
}
