import { setTimeout as sleep } from 'node:timers/promises';
import type { LicensingClient } from './licensing.js';
import type { Acquired, AcquisitionRequest, Lease, Presented, RunEnd } from './licensing.types.js';
import { FarthingError } from './transport.js';
import type { Decimal } from './types.js';

/** Two heartbeats can be lost before the lease runs out. */
const HEARTBEATS_IN_A_LEASE = 3;
const AMOUNT = /^(\d{1,12})(?:\.(\d{1,6}))?$/;

/** A run, as the work inside it sees it. */
export interface ActiveRun extends Pick<Acquired, 'id' | 'licensed' | 'metered' | 'secrets'> {
  /** Aborts when the run is lost: it has ended, or its lease ran out with no heartbeat getting through. */
  readonly signal: AbortSignal;
  /** Says what a resource's whole charge is so far. The next heartbeat and the finish present it. */
  report(resource: string, amount: Decimal, terms?: Pick<Presented, 'accept' | 'payer'>): void;
  acquire(resource: string, terms?: Omit<AcquisitionRequest, 'resource'>): Promise<Acquired>;
}

type Calls = Pick<LicensingClient, 'acquireResource' | 'renewRun' | 'finishRun'>;

export async function keepRunning<Result>(
  calls: Calls,
  account: string,
  started: Acquired & Lease,
  work: (run: ActiveRun) => Promise<Result> | Result,
): Promise<RunEnd & { result: Result }> {
  const { id, licensed, metered, secrets } = started;
  const charges = new Map<string, Presented>();
  const [lost, done] = [new AbortController(), new AbortController()];
  const heart = beat(calls, started, () => [...charges.values()], done.signal).catch(
    (error: unknown) => lost.abort(error),
  );
  const finish = async () => {
    done.abort();
    await heart;
    return calls.finishRun(id, [...charges.values()]);
  };

  let result: Result;
  try {
    result = await work({
      ...{ id, licensed, metered, secrets, signal: lost.signal },
      report(resource, amount, terms) {
        // Found out here, it costs nothing. Found out by the finish, it would cost the whole report.
        const { accept, payer } = terms ?? {};
        millionthsOf('amount', amount);
        if (accept) requireRange(accept);
        if (payer !== undefined && payer !== account && !licensed.includes(payer))
          throw new TypeError(`${payer} is neither the run's account nor licensed in it`);
        if (!metered.includes(resource) && !licensed.includes(resource))
          throw new TypeError(`${resource} is neither licensed nor metered in this run`);
        charges.set(`${resource} ${payer ?? ''}`, { resource, amount, accept, payer });
      },
      async acquire(resource, terms) {
        const more = await calls.acquireResource(
          id,
          { ...terms, resource },
          { signal: lost.signal },
        );
        licensed.push(...more.licensed.filter((each) => !licensed.includes(each)));
        metered.push(...more.metered.filter((each) => !metered.includes(each)));
        Object.assign(secrets, more.secrets);
        return more;
      },
    });
  } catch (error) {
    // The work's own error says more. A run that cannot be finished dies, and pays for what was reported.
    await finish().catch(() => undefined);
    throw error;
  }
  return { ...(await finish()), result };
}

function millionthsOf(name: string, amount: unknown): bigint {
  const [, whole, fraction = ''] = (typeof amount === 'string' && AMOUNT.exec(amount)) || [];
  if (whole === undefined) throw new TypeError(`${name} must be a decimal string, such as "1.25"`);
  return BigInt(whole + fraction.padEnd(6, '0'));
}

function requireRange({ min = '0', max }: NonNullable<Presented['accept']>): void {
  const least = millionthsOf('accept.min', min);
  if (max !== undefined && millionthsOf('accept.max', max) < least)
    throw new TypeError('accept.max must not be below min');
}

/** Sends heartbeats until it is stopped, and throws when the run is lost. */
async function beat(
  calls: Calls,
  { id, leaseSeconds }: Lease,
  charges: () => Presented[],
  stop: AbortSignal,
): Promise<void> {
  const leaseMs = leaseSeconds * 1000;
  // By this machine's own clock, which may be set differently from the ledger's.
  for (let aliveUntil = performance.now() + leaseMs; ;) {
    try {
      await sleep(leaseMs / HEARTBEATS_IN_A_LEASE, undefined, { signal: stop });
      const sentAt = performance.now();
      // A late timer is no proof that the run is dead, so even then one heartbeat gets its turn.
      const patience = AbortSignal.timeout(
        Math.ceil(Math.max(aliveUntil - sentAt, leaseMs / HEARTBEATS_IN_A_LEASE)),
      );
      await calls.renewRun(
        id,
        { charges: charges() },
        { signal: AbortSignal.any([stop, patience]) },
      );
      aliveUntil = sentAt + leaseMs;
    } catch (error) {
      if (stop.aborted) return;
      const status = error instanceof FarthingError ? error.status : undefined;
      const refused = status !== undefined && status < 500 && status !== 429;
      if (refused || performance.now() >= aliveUntil) throw error;
    }
  }
}
