import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Clock, type Context, Identity, timeOf } from '#ledger';
import { Background, Register } from '#projections';
import type { Collection, Document } from '#read-store';
import { SealKeys } from '#settlement';
import { abandon, AuditedStore, type StoreAudit } from './audited-store.js';
import type { AuditReply } from './audits.shapes.js';

interface Latest {
  /** Names the request that asked for it. A retry has the same name. */
  readonly request: string;
  readonly audit: AuditReply;
}

const AUDITS: Collection<Latest> = { name: 'sys_audits' };
const REST_MS = 500;

/**
 * Runs the audit that was last asked for, as background work of the node that holds the lease. If that
 * node dies, the next holder starts it over. The result is kept beside the read models and not in the
 * log, so that a log which is in doubt need take no write.
 */
@Injectable()
export class AuditRunner implements OnApplicationShutdown {
  private readonly register: Register<Latest>;
  private current: { request: string; steps: StoreAudit } | undefined;
  private stopped = false;

  constructor(
    private readonly store: AuditedStore,
    private readonly keys: SealKeys,
    private readonly identity: Identity,
    private readonly clock: Clock,
    background: Background,
  ) {
    this.register = new Register(store.readStore, AUDITS, 'latest');
    background.tasks.push({ name: 'audit', restMs: REST_MS, step: () => this.step() });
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

    // With the key ring at hand, only the keys that it vouches for may have signed a seal.
    this.current ??= {
      request: seen.request,
      steps: this.store.audit({ trusts: (key) => this.keys.isGenuine(key) }),
    };
    try {
      await this.advance(seen, this.current.steps);
    } catch (error) {
      // The worker tries again, from the start.
      await this.abandon();
      throw error;
    }
    return true;
  }

  private async advance(seen: Document<Latest>, steps: StoreAudit): Promise<void> {
    const { done, value } = await steps.next();
    let audit = { ...seen.audit, events: value.events };
    if (done) {
      this.current = undefined;
      const status = value.passed ? 'passed' : 'failed';
      audit = { ...audit, status, finishedAt: timeOf(this.clock.now()), findings: value.findings };
    }
    await this.register.write(seen, { request: seen.request, audit });
  }

  private abandon(): Promise<void> {
    const steps = this.current?.steps;
    this.current = undefined;
    return abandon(steps);
  }
}
