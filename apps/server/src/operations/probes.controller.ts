import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { Route, Text } from '#http';
import { fail, problem } from '#ledger';
import { CHECKPOINTS } from '#projections';
import { messageOf } from '#storage';
import { Runtime } from '../runtime.js';
import { Metrics } from './metrics.js';

class HealthReply {
  @Text('`live` or `ready`') status!: string;
}

@ApiTags('Operations')
@Controller()
export class ProbesController {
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
    summary: 'Every store answers. If not, the 503 says which and why.',
    callers: ['anyone'],
    probe: true,
    reply: HealthReply,
  })
  async ready(): Promise<HealthReply> {
    const { events, readStore, vault } = this.runtime.history.stores;
    const checks = await Promise.allSettled([
      events.head(),
      readStore.get(CHECKPOINTS, ['probe']),
      vault.get(['probe']),
    ]);
    const reasons = checks.flatMap((check) =>
      check.status === 'rejected' ? [messageOf(check.reason)] : [],
    );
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
}
