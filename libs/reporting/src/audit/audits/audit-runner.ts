import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { SealKeys } from '#clearing/settlement';
import { Clock, type Context, Identity, timeOf } from '#kernel/ledger';
import { Register, type Task, type TaskSource } from '#kernel/projections';
import { messageOf } from '#stores/drivers';
import type { Collection, Document } from '#stores/read-models';
import { abandon, AuditedStore, type StoreAudit } from './audited-store.js';
import type { AuditReply } from './audits.shapes.js';

interface Latest {
  /** Names the request that asked for it. A retry has the same name. */
  readonly request: string;
  readonly audit: AuditReply;
  /** How often it was begun. It is counted first, so that one that kills its node counts too. */
  readonly attempts?: number;
}

const AUDITS: Collection<Latest> = { name: 'sys_audits' };
const REST_MS = 500;
const MAX_ATTEMPTS = 5;

/**
 * Runs the audit that was last asked for, as background work of the node that holds the lease. If that
 * node dies, the next holder starts it over. The result is kept beside the read models and not in the
 * log, so that a log which is in doubt need take no write.
 */
@Injectable()
export class AuditRunner implements TaskSource, OnApplicationShutdown {
  private readonly register: Register<Latest>;
  private current: { request: string; steps: StoreAudit } | undefined;
  private stopped = false;
  private lastError: string | undefined;

  constructor(
    private readonly store: AuditedStore,
    private readonly keys: SealKeys,
    private readonly identity: Identity,
    private readonly clock: Clock,
  ) {
    this.register = new Register(store.readStore, AUDITS, 'latest');
  }

  tasks(): Task[] {
    return [{ name: 'audit', restMs: REST_MS, step: () => this.step() }];
  }

  async latest(): Promise<AuditReply | undefined> {
    return (await this.register.read())?.audit;
  }

  /** One that is running stands for any that are asked for meanwhile. */
  async start(context: Context): Promise<AuditReply> {
    const request = this.identity.deriveNew('audit', context);
    const seen = await this.register.read();
    if (seen && (seen.audit.status === 'running' || seen.request === request)) return seen.audit;
    const audit: AuditReply = {
      status: 'running',
      startedAt: timeOf(context.now),
      events: 0,
      findings: [],
    };
    // If this write loses, it is to another request that has started one.
    await this.register.write(seen, { request, audit });
    return audit;
  }

  async onApplicationShutdown(): Promise<void> {
    this.stopped = true;
    await this.abandon();
  }

  private async step(): Promise<boolean> {
    const seen = await this.register.read();
    if (this.current?.request !== seen?.request || seen?.audit.status !== 'running')
      await this.abandon();
    if (seen?.audit.status !== 'running' || this.stopped) return false;

    if (!this.current) return this.begin(seen);
    try {
      await this.advance(seen, this.current.steps);
    } catch (error) {
      // The worker tries again, from the start.
      this.lastError = messageOf(error);
      await this.abandon();
      throw error;
    }
    return true;
  }

  private async begin(seen: Document<Latest>): Promise<boolean> {
    const { request, audit, attempts = 0 } = seen;
    if (attempts >= MAX_ATTEMPTS) {
      const detail = `It was begun ${attempts} times, and never ended: ${this.lastError ?? 'its node stopped'}`;
      const findings = [{ code: 'audit_aborted', detail }] as const;
      const finishedAt = timeOf(this.clock.now());
      await this.register.write(seen, {
        request,
        audit: { ...audit, status: 'failed', finishedAt, findings },
      });
    } else if (await this.register.write(seen, { request, audit, attempts: attempts + 1 })) {
      this.lastError = undefined;
      // With the key ring at hand, only the keys that it vouches for may have signed a seal.
      this.current = {
        request,
        steps: this.store.audit({ trusts: (key) => this.keys.isGenuine(key) }),
      };
    }
    return true;
  }

  private async advance(seen: Document<Latest>, steps: StoreAudit): Promise<void> {
    const { done, value } = await steps.next();
    let audit = { ...seen.audit, events: value.events };
    if (done) {
      this.current = undefined;
      const status = value.passed ? 'passed' : 'failed';
      audit = {
        ...audit,
        status,
        finishedAt: timeOf(this.clock.now()),
        findings: value.findings,
        unexplainedTypes: value.unexplainedTypes,
      };
    }
    await this.register.write(seen, { request: seen.request, audit, attempts: seen.attempts });
  }

  private abandon(): Promise<void> {
    const steps = this.current?.steps;
    this.current = undefined;
    return abandon(steps);
  }
}
