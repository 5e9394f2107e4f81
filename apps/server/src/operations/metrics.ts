import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { StoreUnavailable } from '#stores/drivers';
import { Runtime } from '../runtime.js';
import { Consumers } from './consumers.js';

/** No label names a member or an account, since anyone who reaches the port can read these. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly requests = new Histogram({
    name: 'farthing_http_request_seconds',
    help: 'Time to answer a request',
    labelNames: ['route', 'status'],
    buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    registers: [this.registry],
  });
  private readonly problems = this.counter('problems', 'Problem replies', 'code');
  private readonly events = this.counter('events', 'Events that this node appended', 'type');
  private readonly conflicts = this.counter('append_conflicts', "Appends that met another node's");
  private readonly invalidCredentials = this.counter(
    'junk',
    'Credentials that meant nothing',
    'kind',
  );
  private readonly lease = this.gauge('lease_held', 'Whether this node does the background work');
  private readonly lag = this.gauge(
    'projection_lag_seconds',
    'Age of the oldest event not yet dealt with',
    'name',
  );
  private readonly failed = this.gauge(
    'projection_failed',
    'Whether it, or its rebuild, has stopped at an event or parked one',
    'name',
  );
  private readonly alerts = this.gauge(
    'alert',
    'Something on this node needs a person. Its log says what.',
    'name',
  );
  private readonly rebuilt = this.gauge(
    'projection_rebuild_ratio',
    'Progress of a rebuild under way',
    'name',
  );

  constructor(
    private readonly runtime: Runtime,
    private readonly consumers: Consumers,
  ) {
    collectDefaultMetrics({ register: this.registry });
    runtime.ledger.notices.on('conflict', () => this.conflicts.inc());
    runtime.ledger.notices.on('appended', (events) => {
      for (const { type } of events) this.events.inc({ type });
    });
  }

  observeRequest(route: string, status: number, milliseconds: number): void {
    this.requests.observe({ route, status }, milliseconds / 1000);
  }

  countProblem(code: string): void {
    this.problems.inc({ code });
  }

  async text(): Promise<string> {
    this.lease.set(Number(this.runtime.worker.holdsLease));
    this.alerts.reset();
    for (const name of [...this.runtime.alerts.raised.keys(), ...this.runtime.worker.failing])
      this.alerts.set({ name }, 1);
    this.invalidCredentials.reset();
    for (const [kind, count] of this.runtime.invalidCredentials.counts)
      this.invalidCredentials.inc({ kind }, count);

    // With a store down these figures are unknown, and are left out rather than left stale.
    const statuses = this.runtime.opened
      ? await this.consumers.statuses().catch(noneIfUnavailable)
      : [];
    for (const gauge of [this.lag, this.failed, this.rebuilt]) gauge.reset();
    for (const { name, lagSeconds, failure, rebuild } of statuses) {
      this.lag.set({ name }, lagSeconds);
      this.failed.set({ name }, (failure ?? rebuild?.failure) ? 1 : 0);
      if (rebuild) this.rebuilt.set({ name }, rebuild.percent / 100);
    }
    return this.registry.metrics();
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({
      name: `farthing_${name}_total`,
      help,
      labelNames,
      registers: [this.registry],
    });
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `farthing_${name}`, help, labelNames, registers: [this.registry] });
  }
}

function noneIfUnavailable(error: unknown): [] {
  if (error instanceof StoreUnavailable) return [];
  throw error;
}
