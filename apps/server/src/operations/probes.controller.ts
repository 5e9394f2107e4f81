import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { Route, Text } from '#api/http';
import { fail, problem } from '#kernel/ledger';
import { messageOf } from '#stores/drivers';
import { Runtime } from '../runtime.js';
import { Metrics } from './metrics.js';

class HealthReply {
  @Text('`live` or `ready`') status!: string;
}

@ApiTags('Operations')
@Controller()
export class ProbesController {
  private checking: Promise<string[]> | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly metrics: Metrics,
  ) {}

  @Route('GET /health/live', {
    summary: 'The process runs',
    callers: ['anyone'],
    probe: true,
    reply: HealthReply,
  })
  live(): HealthReply {
    return { status: 'live' };
  }

  /** A failed projection does not count: commands still work, and every node would leave at once. */
  @Route('GET /health/ready', {
    summary:
      'Every store answers, is whole and takes writes. If not, the 503 says which, why and what to do.',
    callers: ['anyone'],
    probe: true,
    reply: HealthReply,
  })
  async ready(): Promise<HealthReply> {
    // Probes that arrive together share one check, which writes.
    this.checking ??= this.storeFaults().finally(() => (this.checking = undefined));
    const reasons = [...(await this.checking)];
    if (reasons.length === 0 && !this.runtime.opened) reasons.push('The ledger is being opened');
    return reasons.length === 0
      ? { status: 'ready' }
      : fail(problem('not_ready', 503, reasons.join('; ')));
  }

  @Route('GET /metrics', {
    summary: 'Prometheus metrics',
    callers: ['anyone'],
    probe: true,
    reply: 'text/plain',
  })
  @Header('Content-Type', Registry.PROMETHEUS_CONTENT_TYPE)
  getMetrics(): Promise<string> {
    return this.metrics.text();
  }

  private async storeFaults(): Promise<string[]> {
    const { events, readStore, vault } = this.runtime.history.stores;
    const checks = await Promise.allSettled([events.check(), readStore.check(), vault.check()]);
    return checks.flatMap((check) =>
      check.status === 'rejected' ? [messageOf(check.reason)] : [],
    );
  }
}
