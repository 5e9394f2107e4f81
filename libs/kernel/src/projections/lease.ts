import { randomUUID } from 'node:crypto';
import type { Collection, ReadStore } from '#stores/read-models';
import { Register } from './register.js';

const LEASE_MS = 3000;
const RENEW_AFTER_MS = 1000;

interface Holding {
  readonly holder: string;
  readonly expiresAt: number;
  /** The holder's release, as a number that grows. Releases before 0.2 write none. */
  readonly rank?: number;
}

const LEASES: Collection<Holding> = { name: 'sys_leases' };

/**
 * Picks the one node that does the background work. It only saves effort: the work is safe when
 * two nodes both believe that they hold it, as they will after a pause or with clocks that differ.
 * A later release takes it from an earlier one, which may not know all that is in the log.
 */
export class Lease {
  private readonly holder = randomUUID();
  private readonly register: Register<Holding>;
  private heldUntil = 0;
  private triedAt = -Infinity;

  constructor(
    store: ReadStore,
    private readonly rank: number,
  ) {
    this.register = new Register(store, LEASES, 'worker');
  }

  get held(): boolean {
    return Date.now() < this.heldUntil;
  }

  /** Takes or renews the lease when that is due. Call it often. */
  async maintain(): Promise<void> {
    const dueAfterMs = this.held ? RENEW_AFTER_MS : RENEW_AFTER_MS / 4;
    if (performance.now() - this.triedAt < dueAfterMs) return;
    this.triedAt = performance.now();

    const seen = await this.register.read();
    const now = Date.now();
    // An expiry far ahead was written by a wrong clock, and must not stop the work until then.
    const running = seen && seen.expiresAt > now && seen.expiresAt < now + 10 * LEASE_MS;
    const mine = { holder: this.holder, expiresAt: now + LEASE_MS, rank: this.rank };
    const mayTake = !running || seen.holder === this.holder || (seen.rank ?? 0) < this.rank;
    const won = mayTake && (await this.register.write(seen, mine));
    this.heldUntil = won ? mine.expiresAt : 0;
  }

  /** Lets another node take over at once. */
  async release(): Promise<void> {
    if (this.heldUntil === 0) return;
    this.heldUntil = 0;
    const seen = await this.register.read();
    if (seen?.holder === this.holder) await this.register.write(seen, { ...seen, expiresAt: 0 });
  }
}
